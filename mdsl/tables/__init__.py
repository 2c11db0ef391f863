"""Running a script on many rows: tables and sweeps."""
