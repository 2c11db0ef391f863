"""What plugins declare, the catalog that collects it, and the guards round outside plugins."""
