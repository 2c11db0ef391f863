"""Units: the registry, the names a script may use, kinds of quantity, and how they are shown."""
