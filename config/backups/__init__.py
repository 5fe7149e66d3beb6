"""A whole site in one zip file, which any later release can restore, on any PostgreSQL.

It holds each table as COPY's text, with the migrations that had been applied. A restore builds the
schema as it was then, fills it, and migrates it forward.
"""
