"""A document and its result in words, tables and charts, for pages and the command line."""
