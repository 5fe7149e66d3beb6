"""Settings, routes, the uasrisk command and the servers that it runs."""
