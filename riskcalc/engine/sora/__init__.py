"""SORA 2.5. Pages are those of EASA's Annex to ED Decision 2025/018/R.

JARUS's own documents were not to hand. Where a table says "second-hand", it comes from public
transcriptions or open implementations, and every result that uses it says so.
"""
