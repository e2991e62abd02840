"""npm's own settings: the registry for a package, the credentials for a URL, the proxy."""

from __future__ import annotations

import os
import re
import shutil
from base64 import b64decode, b64encode
from pathlib import Path
from urllib.parse import SplitResult, unquote, urlsplit

from pysass_core.project.npm.pins import NpmError
from pysass_core.project.npm.workspace import NpmRoots
from pysass_core.source.decoding import decode_text
from pysass_core.source.errors import SassError, display_name

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

DEFAULT_REGISTRY: Final = "https://registry.npmjs.org/"
_PORTS: Final = {"http": 80, "https": 443}
# `${NAME}`, or `${NAME?}` for one that need not be set.
_VARIABLE: Final = r"\$\{([^${}?]+)(\??)\}"
# Some registries take a token as a part of the path: a long one, with a digit or a capital.
# One that starts with `@` is a package's name, and the last is a file's.
_TOKEN: Final = r"(?<=/)(?!@)(?=[^/]*[0-9A-Z])[^/]{16,}(?=/)"


class Npmrc:
    """The environment's `npm_config_*`, over the project's, the user's and the global npmrc."""

    def __init__(self, project: str) -> None:
        self._values = {
            _key_of_variable(name): value
            for name, value in sorted(os.environ.items())  # so lower case wins, as it does in npm
            if name.lower().startswith("npm_config_") and value
        }
        for folder in NpmRoots(project).for_settings():
            self._read(str(folder / ".npmrc"))
        self._read(self.text("userconfig") or "~/.npmrc")
        self._read(self.text("globalconfig") or _global_file(self.text("prefix")))

    def text(self, key: str) -> str:
        value = _expanded(self._values.get(key, ""))
        return "" if value in ("null", "false") else value

    def is_off(self, key: str) -> bool:
        return _expanded(self._values.get(key, "")) == "false"

    def number(self, key: str, default: int) -> int:
        value = self.text(key)
        return int(value) if value.isdecimal() and len(value) < 10 else default

    def registry(self, name: str) -> str:
        """The URL under which a package is, with a final slash."""
        scoped = self._address(name.partition("/")[0] + ":registry") if name[0] == "@" else ""
        url = (scoped or self._address("registry") or DEFAULT_REGISTRY).rstrip("/") + "/"
        check_url(url, "The registry in npm's settings")
        return url

    def authorization(self, url: str, registry: str) -> str:
        """The header for a request that fetching from a registry has led to, or ""."""
        target, home = urlsplit(url), urlsplit(registry)
        if target.scheme != "https" and home.scheme == "https":
            return ""
        found = self._credentials_at(target)
        # A registry may keep its archives under another path of the same host.
        if not found and _host(target) == _host(home):
            found = self._credentials_at(home)
            if not found and home.username:
                found = _basic(unquote(home.username), unquote(home.password or "").encode())
        return found

    def proxy(self, url: str) -> str:
        from urllib.request import getproxies, proxy_bypass

        target = urlsplit(url)
        for domain in self.text("noproxy").lower().replace(",", " ").split():
            name = f".{target.hostname}"
            if domain in ("*", _host(target)) or name.endswith("." + domain.lstrip("*.")):
                return ""
        proxy = self.text("https-proxy") or self.text("proxy") or getproxies().get(target.scheme)
        return proxy if proxy and not proxy_bypass(target.netloc.rpartition("@")[2]) else ""

    def _address(self, key: str) -> str:
        """If an unset variable left it empty, another registry would be asked for the package."""
        for variable, is_optional in re.findall(_VARIABLE, self._values.get(key, "")):
            if not is_optional and not os.environ.get(variable):
                raise NpmError(f"The npm setting {key} needs the variable {variable}. Set it.")
        return self.text(key)

    def _credentials_at(self, url: SplitResult) -> str:
        """Keys start with where they apply, as `//host/path/:_authToken`. The longest counts."""
        place = f"//{_host(url)}{url.path}".rstrip("/")
        while place.count("/") > 1:
            for start in (place + "/:", place + ":"):
                if self.text(start + "_authToken"):
                    return "Bearer " + self.text(start + "_authToken")
                if self.text(start + "_auth"):
                    return "Basic " + self.text(start + "_auth")
                if self.text(start + "username") and self.text(start + "_password"):
                    try:
                        password = b64decode(self.text(start + "_password"))
                    except ValueError:
                        raise NpmError(f"The npm setting {start}_password is not base64.") from None
                    return _basic(self.text(start + "username"), password)
            place = place.rpartition("/")[0]
        return ""

    def _read(self, path: str) -> None:
        """Adds the settings that nothing earlier has given."""
        path = os.path.expanduser(path)
        try:
            data = Path(path).read_bytes() if os.path.isfile(path) else b""
        except OSError as error:  # going on would ask the wrong registry for a private package
            raise NpmError(f"Can't read {display_name(path)}: {error.strerror}.") from None
        try:
            text = decode_text(data, path)
        except SassError:  # whose excerpt may show a token. No setting needs more than ASCII
            text = data.decode("utf-8", "replace")
        self._values = _parse(text) | self._values


def check_url(url: str, subject: str) -> None:
    try:
        parts = urlsplit(url)
        is_valid = parts.scheme in _PORTS and bool(parts.hostname) and parts.port != 0
    except ValueError:
        is_valid = False
    if not is_valid:
        raise NpmError(f"{subject} is not a valid http: or https: URL.")


def bare_url(url: str) -> str:
    """A URL without its user, password, query and fragment."""
    parts = urlsplit(url)
    return f"{parts.scheme}://{parts.netloc.rpartition('@')[2]}{parts.path}"


def shown_url(url: str) -> str:
    """A URL without the parts that may be secret."""
    parts = urlsplit(bare_url(url))
    return parts._replace(path=re.sub(_TOKEN, "***", parts.path)).geturl()


def _global_file(prefix: str) -> str:
    """With no prefix set, it is where Node is installed, if it is."""
    if not prefix:
        node = shutil.which("node")
        if node is None:
            return ""
        folder = Path(os.path.realpath(node)).parent
        prefix = str(folder if os.name == "nt" else folder.parent)
    return os.path.join(prefix, "etc", "npmrc")


def _host(url: SplitResult) -> str:
    return url.netloc.rpartition("@")[2].lower().removesuffix(f":{_PORTS.get(url.scheme)}")


def _basic(user: str, password: bytes) -> str:
    return "Basic " + b64encode(user.encode() + b":" + password).decode("ascii")


def _key_of_variable(name: str) -> str:
    key = name[len("npm_config_") :]
    return key if key.startswith("//") else key[:1].lower() + key[1:].lower().replace("_", "-")


def _parse(text: str) -> dict[str, str]:
    """Lines of `key = value`, with comments after `#` or `;`. `key[]` adds a line to a value."""
    values: dict[str, str] = {}
    for line in map(str.strip, text.splitlines()):
        if line.startswith("["):  # what stands in a section is no setting of npm's
            break
        key, equals, value = line.partition("=")
        key, value = _expanded(_plain(key)), _plain(value) if equals else "true"
        if key.endswith("[]"):
            values[key[:-2]] = f"{values.get(key[:-2], '')}\n{value}".strip()
        elif key:
            values[key] = value
    return values


def _plain(text: str) -> str:
    text = text.strip()
    if len(text) > 1 and text[0] == text[-1] and text[0] in "\"'":
        return text[1:-1]
    return re.sub(r"\\([\\;#])|[;#].*", lambda found: found[1] or "", text).strip()


def _expanded(text: str) -> str:
    return re.sub(_VARIABLE, lambda found: os.environ.get(found[1], ""), text)
