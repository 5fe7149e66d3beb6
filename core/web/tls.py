"""What requests to other servers share."""

import ssl
from functools import cache

import httpx


@cache
def tls_context() -> ssl.SSLContext:
    """httpx would otherwise read every trusted certificate again for each client."""
    return httpx.create_ssl_context()
