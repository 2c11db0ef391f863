"""What a command gives back: a result, whose fields and working are computed when they are read."""
