"""An example plugin package. Copy it to start your own."""
