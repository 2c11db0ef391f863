"""The calculation report. Its heavy libraries load only when one is asked for."""
