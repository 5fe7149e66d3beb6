"""The JSON API. It calls the same functions, under the same rules of access, as the pages."""
