"""Files that would cost a careless reader a great deal.

Each module's `hostile_files(address, path)` gives, by name, where each is sent, its content and
words of its refusal. `address` and `path` are what must never be opened.
"""
