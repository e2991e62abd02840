"""Asks a registry about one version of a package, and downloads its archive.

Requests use npm's credentials, proxy, certificates and retries.
"""

from __future__ import annotations

import json
import os
import re
import ssl
import time
import urllib.error
import urllib.request
from collections.abc import Callable
from email.utils import mktime_tz, parsedate_tz
from http.client import HTTPException, HTTPResponse, IncompleteRead, InvalidURL
from urllib.parse import quote, urljoin, urlsplit

from pysass_core.project.config.problems import lookup
from pysass_core.project.npm.npmrc import DEFAULT_REGISTRY, Npmrc, bare_url, check_url, shown_url
from pysass_core.project.npm.pins import (
    VERSION_PATTERN,
    NpmError,
    Pin,
    hashes_of,
    satisfies,
    spelled,
    strongest_hashes,
)
from pysass_core.version import VERSION

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final


# The list of a package's versions, without their readmes, from a registry that can.
_SHORT_LIST: Final = "application/vnd.npm.install-v1+json, application/json;q=0.8"
_MOST_MEGABYTES: Final = 200
_MOST_REDIRECTS: Final = 10
_MOST_SECONDS_TO_WAIT: Final = 60
_SILENT_MILLISECONDS: Final = 20_000
# A server that sends a byte now and then is never silent for long, so the whole has a limit too.
_SILENCES_PER_ANSWER: Final = 30
_SECONDS_BETWEEN_REPORTS: Final = 3.0


class Release:
    """A pinned version, as the registry lists it. This and `download` raise `NpmError`."""

    def __init__(self, pin: Pin, npmrc: Npmrc, say: Callable[[str], None]) -> None:
        self._pin = pin
        self._registry = npmrc.registry(pin.name)
        self._connection = Connection(self._registry, npmrc, say)
        facts = self._facts()
        url = lookup(facts, "dist", "tarball")
        if not isinstance(url, str):
            raise NpmError(f"{shown_url(self._registry)} names no archive for it.")
        self._url = archive_url(url, self._registry)
        self.integrity = _integrity_in(facts) or pin.integrity
        if not self.integrity:
            raise NpmError(
                f"{shown_url(self._registry)} gives no hash to check it by. Give one in the table: "
                f'{{ version = "{pin.version}", integrity = "sha512-..." }}'
            )

    def download(self) -> tuple[bytes, list[str]]:
        """The archive, checked, and its hashes."""
        archive = self._connection.get(self._url)
        hashes = hashes_of(archive)
        if self._pin.integrity and not satisfies(hashes, self._pin.integrity):
            raise NpmError(
                f"The download does not have the integrity in the table: it has {hashes[0]}. If "
                "you changed the version, change the integrity too. If not, do not trust it."
            )
        if not satisfies(hashes, self.integrity):
            raise NpmError(
                "The download does not have the integrity that the registry gives for it, so it "
                "was damaged or altered. Try again, and if it stays so, tell the registry's owner."
            )
        return archive, hashes

    def _facts(self) -> object:
        url = self._registry + quote(self._pin.name, safe="@").replace("%2F", "%2f")
        try:
            return self._json(f"{url}/{self._pin.version}", "application/json")
        except Refused:  # some registries have only the list, which also tells what is unknown
            pass
        try:
            versions = lookup(self._json(url, _SHORT_LIST), "versions")
        except Refused as error:
            if error.status != 404:
                raise
            versions = None
        if not isinstance(versions, dict) or not versions:
            raise NpmError(
                f"{shown_url(self._registry)} has no package of this name. Check the spelling. A "
                "private package needs its registry and a token in .npmrc."
            )
        if self._pin.version not in versions:
            nearest = ", ".join(_nearest_versions(self._pin.version, list(versions)))
            raise NpmError(
                f"{shown_url(self._registry)} has no such version. It has these: {nearest}."
            )
        return versions[self._pin.version]

    def _json(self, url: str, accept: str) -> object:
        try:
            return json.loads(self._connection.get(url, accept))
        except (ValueError, RecursionError):
            raise NpmError(
                f"{shown_url(url)} did not answer with JSON. Check npm's registry setting."
            ) from None


def _seconds_until(retry_after: str) -> float:
    """The pause that a Retry-After header asks for, as a number or a date; 0 if it is neither."""
    if re.fullmatch("[0-9]{1,12}", retry_after.strip()):
        return float(retry_after)
    try:
        date = parsedate_tz(retry_after)
        return 0.0 if date is None else max(mktime_tz(date) - time.time(), 0.0)
    except (ValueError, OverflowError):
        return 0.0


def archive_url(url: str, registry: str) -> str:
    """A mirror may pass on the public registry's address, and like npm we stay with the mirror."""
    return (
        registry + url.removeprefix(DEFAULT_REGISTRY) if url.startswith(DEFAULT_REGISTRY) else url
    )


def _integrity_in(facts: object) -> str:
    integrity, shasum = lookup(facts, "dist", "integrity"), lookup(facts, "dist", "shasum")
    if isinstance(integrity, str) and strongest_hashes(integrity):
        return integrity
    if isinstance(shasum, str) and re.fullmatch("[0-9a-fA-F]{40}", shasum):
        return spelled("sha1", bytes.fromhex(shasum))
    return ""


def _nearest_versions(wanted: str, versions: list[str]) -> list[str]:
    """The two on either side of a version, and the newest. Pre-releases count only for one."""

    def numbers(version: str) -> list[tuple[int, str]]:
        return [(len(number), number) for number in version.partition("-")[0].split(".")]

    valid = [version for version in versions if re.fullmatch(VERSION_PATTERN, version)]
    known = sorted(
        [each for each in valid if "-" in wanted or "-" not in each] or valid, key=numbers
    )
    below = sum(numbers(version) <= numbers(wanted) for version in known)
    return list(dict.fromkeys(known[max(below - 2, 0) : below + 2] + known[-1:]))


class Unreachable(NpmError):
    """No answer came, or only one that says to try later, perhaps after `seconds`."""

    def __init__(self, message: str, seconds: float = 0.0) -> None:
        super().__init__(message)
        self.seconds = seconds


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
    """An HTTP client for one registry.

    `say` is given a line for each retry, and now and then during a long download.
    """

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
                if error.seconds > _MOST_SECONDS_TO_WAIT:
                    raise Unreachable(
                        f"{error} It asks for a pause of {error.seconds:.0f} s, and a build waits "
                        f"{_MOST_SECONDS_TO_WAIT} s at most."
                    ) from None
                if not retries:
                    raise
                when = f" in {error.seconds:.0f} s" if error.seconds > pause else ""
                self._say(f"{error} Trying again{when}.")
                time.sleep(max(pause, error.seconds))
            retries, pause = retries - 1, min(pause * 2, _MOST_SECONDS_TO_WAIT)

    def _follow(self, url: str, accept: str) -> bytes:
        for _ in range(_MOST_REDIRECTS):
            check_url(url, "The registry gave an address that")
            # Asked anew at every step, so that a redirect takes no token to another host.
            authorization = self._npmrc.authorization(url, self._registry)
            try:
                with self._open(url, accept, authorization) as response:
                    status, location = response.status, response.getheader("Location")
                    retry_after = response.getheader("Retry-After", "")
                    if status == 200:
                        return self._read(response, url)
                if status in (301, 302, 303, 307, 308) and location:
                    url = urljoin(url, location)
                    continue
            except (OSError, HTTPException, ValueError) as error:
                raise self._failure(url, error) from None
            if status in (408, 429) or status >= 500:
                message = f"{shown_url(url)} answered with status {status}."
                raise Unreachable(message, _seconds_until(retry_after))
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
