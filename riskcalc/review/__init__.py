"""A regulator's review: its trail, what can be commented on, and the check of a fingerprint."""
