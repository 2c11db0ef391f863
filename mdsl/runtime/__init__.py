"""Running a script: values, commands, plugins and results."""
