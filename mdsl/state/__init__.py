"""What a running script has made so far, and the record of a finished run."""
