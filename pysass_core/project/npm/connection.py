"""HTTP requests to a registry, with npm's credentials, proxy, certificates and retries."""

from __future__ import annotations

import os
import ssl
import time
import urllib.error
import urllib.request
from collections.abc import Callable
from http.client import HTTPException, HTTPResponse, IncompleteRead, InvalidURL
from urllib.parse import urljoin, urlsplit

from pysass_core.project.npm.npmrc import Npmrc, bare_url, check_url, shown_url
from pysass_core.project.npm.pins import NpmError
from pysass_core.version import VERSION

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

_MOST_MEGABYTES: Final = 200
_MOST_REDIRECTS: Final = 10
_SILENT_MILLISECONDS: Final = 20_000
# A server that sends a byte now and then is never silent for long, so the whole has a limit too.
_SILENCES_PER_ANSWER: Final = 30
_SECONDS_BETWEEN_REPORTS: Final = 3.0


class Unreachable(NpmError):
    """No answer came, or only one that says to try later."""


class Refused(NpmError):
    """The server answered with a `status` that trying again would not change."""

    def __init__(self, url: str, status: int, with_credentials: bool) -> None:
        message = f"{shown_url(url)} answered with status {status}."
        if status in (401, 403):
            setting = f"//{urlsplit(bare_url(url)).netloc}/:_authToken"
            problem = "refused your credentials" if with_credentials else "wants credentials"
            message += f" It {problem}: set {setting} in .npmrc."
        super().__init__(message)
        self.status = status


class Connection:
    """`say` is given a line for each retry, and now and then during a long download."""

    def __init__(self, registry: str, npmrc: Npmrc, say: Callable[[str], None]) -> None:
        self._registry = registry
        self._npmrc = npmrc
        self._say = say
        self._timeout = (npmrc.number("fetch-timeout", 0) or _SILENT_MILLISECONDS) / 1000

    def get(self, url: str, accept: str = "*/*") -> bytes:
        """Raises `NpmError`."""
        retries = self._npmrc.number("fetch-retries", 2)
        pause = self._npmrc.number("fetch-retry-mintimeout", 500) / 1000
        while True:
            try:
                return self._follow(url, accept)
            except Unreachable as error:
                if not retries:
                    raise
                self._say(f"{error} Trying again.")
            time.sleep(pause)
            retries, pause = retries - 1, min(pause * 2, 60)

    def _follow(self, url: str, accept: str) -> bytes:
        for _ in range(_MOST_REDIRECTS):
            check_url(url, "The registry gave an address that")
            # Asked anew at every step, so that a redirect takes no token to another host.
            authorization = self._npmrc.authorization(url, self._registry)
            try:
                with self._open(url, accept, authorization) as response:
                    status, location = response.status, response.getheader("Location")
                    if status == 200:
                        return self._read(response, url)
                if status in (301, 302, 303, 307, 308) and location:
                    url = urljoin(url, location)
                    continue
            except (OSError, HTTPException, ValueError) as error:
                raise self._failure(url, error) from None
            if status in (408, 429) or status >= 500:
                raise Unreachable(f"{shown_url(url)} answered with status {status}.")
            raise Refused(url, status, bool(authorization))
        raise NpmError(f"{shown_url(url)} redirects without end.")

    def _open(self, url: str, accept: str, authorization: str) -> HTTPResponse:
        parts, proxy = urlsplit(url), self._npmrc.proxy(url)
        # Only these handlers: the usual ones would follow redirects, and open `file:` URLs.
        opener = urllib.request.OpenerDirector()
        opener.add_handler(urllib.request.ProxyHandler({parts.scheme: proxy} if proxy else {}))
        opener.add_handler(urllib.request.UnknownHandler())
        opener.add_handler(urllib.request.HTTPHandler())
        if parts.scheme == "https" or proxy.startswith("https:"):
            opener.add_handler(urllib.request.HTTPSHandler(context=self._tls()))
        headers = {"Accept": accept, "User-Agent": f"pysass/{VERSION}"}
        if authorization:
            headers["Authorization"] = authorization
        address = bare_url(url) + (f"?{parts.query}" if parts.query else "")
        request = urllib.request.Request(address, headers=headers)
        response: HTTPResponse = opener.open(request, timeout=self._timeout)
        return response

    def _tls(self) -> ssl.SSLContext:
        file = os.path.expanduser(self._npmrc.text("cafile"))
        text = self._npmrc.text("ca").replace("\\n", "\n")
        extra = os.environ.get("NODE_EXTRA_CA_CERTS", "")
        try:
            context = ssl.create_default_context(cafile=file or None, cadata=text or None)
            if os.path.isfile(extra) and not (file or text):
                context.load_verify_locations(extra)
        except (OSError, TypeError, ValueError) as error:
            source = "npm's cafile or ca" if file or text else "NODE_EXTRA_CA_CERTS"
            raise NpmError(f"Can't use the certificates in {source}: {error}.") from None
        if self._npmrc.is_off("strict-ssl"):
            context.check_hostname, context.verify_mode = False, ssl.CERT_NONE
        return context

    def _read(self, response: HTTPResponse, url: str) -> bytes:
        body = bytearray()
        start = reported = time.monotonic()
        while chunk := response.read1(1 << 16):
            body += chunk
            size, now = len(body) + (response.length or 0), time.monotonic()
            if size > _MOST_MEGABYTES * 10**6:
                raise NpmError(f"{shown_url(url)} is larger than {_MOST_MEGABYTES} MB.")
            if now - start > self._timeout * _SILENCES_PER_ANSWER:
                raise TimeoutError
            if now - reported > _SECONDS_BETWEEN_REPORTS:
                total = f" of {size / 10**6:.1f}" if response.length else ""
                self._say(f"  {len(body) / 10**6:.1f}{total} MB")
                reported = now
        if response.length:
            raise IncompleteRead(b"")
        return bytes(body)

    def _failure(self, url: str, error: Exception) -> NpmError:
        """Python's own words are given only where they cannot quote a token or a password."""
        cause = error.reason if isinstance(error, urllib.error.URLError) else error
        through = " through the proxy" if self._npmrc.proxy(url) else ""
        start = f"Can't get {shown_url(url)}{through}"
        if isinstance(cause, ssl.SSLCertVerificationError):
            remedy = "Name the certificate of its authority as cafile in .npmrc."
            return NpmError(f"{start}: {cause.verify_message}. {remedy}")
        if isinstance(cause, TimeoutError):
            return Unreachable(f"{start}: it timed out.")
        if isinstance(cause, OSError):
            return Unreachable(f"{start}: {str(cause.strerror or cause).rstrip('.')}.")
        if isinstance(cause, HTTPException) and not isinstance(cause, InvalidURL):
            return Unreachable(f"{start}: the answer was cut short or damaged.")
        return NpmError(f"{start}: the address, the proxy or the token is malformed.")
