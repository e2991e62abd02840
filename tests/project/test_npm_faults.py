"""Fetching from registries that need settings, fail, or send what they should not."""

import base64
import gzip
import hashlib
import os
import shutil
import ssl
import subprocess
import sys
import tarfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from types import SimpleNamespace

import pytest
from registries import Registry, archive, integrity

from pysass_core.loading.dependencies import Dependencies
from pysass_core.project.npm.fetching import Fetcher
from pysass_core.project.npm.npmrc import DEFAULT_REGISTRY, Npmrc, shown_url
from pysass_core.project.npm.registry import archive_url
from pysass_core.source.errors import SassError

KIT = {"index.scss": "a {b: c}"}
MANIFEST = {"package.json": "{}"}
SECRET = "s3cret"


@pytest.fixture
def fetch(tree):
    def fetch(name="kit", version="1.0.0", npmrc=None):
        if npmrc is not None:
            tree.write({".npmrc": npmrc})
        options = {"npm": {name: [version, "", str(tree.root)]}}
        return Path(Fetcher().packages_for(options, Dependencies())[name].folder)

    return fetch


@pytest.fixture
def refusal(fetch, npm_store, capsys):
    """The message of a fetch that fails, leaves no file, and shows no secret."""

    def refusal(*arguments, **keywords):
        with pytest.raises(SassError) as caught:
            fetch(*arguments, **keywords)
        assert [path for path in npm_store.rglob("*") if not path.is_dir()] == []
        assert SECRET not in caught.value.message + capsys.readouterr().err
        return caught.value.message

    return refusal


def header(name, kind=tarfile.REGTYPE, target=""):
    made = tarfile.TarInfo(name)
    made.type, made.linkname = kind, target
    return made


def address(registry):
    return registry.url.removeprefix("http:")


def credentials(registry):
    return [headers["Authorization"] for _, headers in registry.requests]


def test_unknown_names_and_versions_are_told_apart(registry, refusal):
    for version in ("1.2.0", "1.9.0", "1.10.0", "1.12.0", "2.0.0", "3.0.0-rc.1", "3.1.0", "4.0.0"):
        registry.publish("kit", version, KIT)
    assert "has no package of this name. Check the spelling" in refusal("kti")
    assert refusal("kit", "1.11.0").endswith("It has these: 1.9.0, 1.10.0, 1.12.0, 2.0.0, 4.0.0.")


def test_no_network_gives_the_remedy(refusal, npm_guard):
    message = refusal()
    assert f"Can't get {npm_guard}kit/1.0.0" in message
    assert "put this version in node_modules" in message


def test_a_registry_with_only_lists_and_old_hashes_serves(registry, fetch):
    dist = registry.publish("@scope/kit", "1.0.0", KIT)
    del registry.pages["/@scope/kit/1.0.0"], dist["integrity"]
    dist["shasum"] = hashlib.sha1(registry.pages["/@scope/kit-1.0.0.tgz"]).hexdigest()
    assert (fetch("@scope/kit") / "index.scss").read_text() == "a {b: c}"
    assert registry.requests[1][0] == "/@scope%2fkit"


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"integrity": integrity(b"other")}, "damaged or altered"),
        ({"integrity": None, "shasum": "0" * 40}, "damaged or altered"),
        ({"integrity": "md5-AAAA"}, "gives no hash"),
        ({"tarball": None}, "names no archive"),
        ({"tarball": "file:///absent.tgz"}, "not a valid http"),
    ],
)
def test_a_download_that_cannot_be_checked_is_refused(registry, refusal, change, words):
    registry.publish("kit", "1.0.0", KIT).update(change)
    assert words in refusal()


def test_only_the_strongest_hash_counts(registry, refusal):
    dist = registry.publish("kit", "1.0.0", KIT)
    dist["integrity"] = f"{integrity(registry.pages['/kit-1.0.0.tgz'], 'sha1')} {integrity(b'')}"
    assert "damaged or altered" in refusal()


@pytest.mark.parametrize(
    ("member", "words"),
    [
        (header("package/../../../../../escaped"), "leads out"),
        (header("package\\..\\..\\escaped"), "leads out"),
        (header("/package/escaped"), "leads out"),
        (header("C:/escaped"), "leads out"),
        (header("package/link", tarfile.SYMTYPE, ".."), "a link"),
        (header("package/link", tarfile.LNKTYPE, "package/package.json"), "a link"),
        (header("package/pipe", tarfile.FIFOTYPE), "special file"),
        (header("package/package.json/inner"), "a file and a folder"),
    ],
    ids=lambda each: getattr(each, "name", ""),
)
def test_an_archive_gives_only_files_in_its_folder(registry, refusal, tmp_path, member, words):
    registry.publish("kit", "1.0.0", {}, data=archive(MANIFEST, (member, b"")))
    assert words in refusal()
    assert list(tmp_path.rglob("escaped")) == []


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"<html>", "not a .tgz"),
        (gzip.compress(b"text" * 200), "not a .tgz"),
        (archive(MANIFEST)[:-20], "damaged"),
        (archive(KIT), "no package.json"),
    ],
    ids=["text", "no tar", "cut short", "no manifest"],
)
def test_a_bad_archive_is_refused(registry, refusal, data, words):
    registry.publish("kit", "1.0.0", {}, data=data)
    assert words in refusal()


@pytest.mark.slow
def test_an_archive_cannot_expand_without_limit(registry, refusal):
    registry.publish("kit", "1.0.0", {}, data=archive(MANIFEST) + gzip.compress(bytes(10**7)) * 51)
    assert "more than 500 MB" in refusal()


def test_an_archive_sets_no_modes_and_may_have_any_top_folder(registry, fetch):
    script = header("other/install.sh")
    script.mode = 0o4777
    members = [(header("other", tarfile.DIRTYPE), b""), (header("./other/package.json"), "{}")]
    registry.publish("kit", "1.0.0", {}, data=archive({}, *members, (script, "exit")))
    assert sorted(os.listdir(fetch())) == ["install.sh", "package.json"]
    assert (fetch() / "install.sh").stat().st_mode & 0o7111 == 0


def test_passing_faults_are_retried(registry, fetch, capsys):
    registry.publish("kit", "1.0.0", KIT)
    registry.faults["/kit/1.0.0"] = [503, lambda handler: None]
    registry.faults["/kit-1.0.0.tgz"] = [lambda handler: handler.send(200, b"a", Content_Length=9)]
    assert (fetch() / "index.scss").exists()
    assert capsys.readouterr().err.count("Trying again.") == 3


def test_a_silent_registry_times_out(registry, refusal):
    registry.pages["/kit/1.0.0"] = lambda handler: registry.closing.wait()
    assert "timed out" in refusal(npmrc="fetch-timeout=100\nfetch-retries=0")


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        (500, "status 500"),
        (b"<html>", "did not answer with JSON"),
        (lambda handler: handler.send(302, b"", Location=handler.path), "redirects without end"),
        (lambda handler: handler.send(200, b"a", Content_Length=10**9), "larger than 200 MB"),
    ],
)
def test_a_lasting_fault_is_explained(registry, refusal, answer, words):
    registry.pages["/kit/1.0.0"] = answer
    assert words in refusal()


def test_settings_come_from_the_environment_then_the_project_then_the_user(tree, monkeypatch):
    tree.write({"user": "a=user\nb=user\nc-d=user\n", ".npmrc": "; a=no\nb = '${B}'\nc-d=x # y"})
    monkeypatch.setenv("npm_config_userconfig", str(tree.root / "user"))
    monkeypatch.setenv("B", "project")
    assert [Npmrc(str(tree.root)).text(key) for key in ("a", "b", "c-d")] == [
        "user",
        "project",
        "x",
    ]
    monkeypatch.setenv("NPM_CONFIG_C_D", "environment")
    assert Npmrc(str(tree.root)).text("c-d") == "environment"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_an_npmrc_is_read_as_windows_saves_it(tree, encoding):
    tree.write({".npmrc": "a=b\r\n; café\r\n".encode(encoding)})
    assert Npmrc(str(tree.root)).text("a") == "b"


def test_a_mirror_is_not_left_for_the_public_registry(npm_guard):
    assert archive_url(DEFAULT_REGISTRY + "kit/-/a.tgz", npm_guard) == npm_guard + "kit/-/a.tgz"


def test_a_scope_has_its_own_registry_and_token(registry, fetch, monkeypatch):
    monkeypatch.setenv("TOKEN", SECRET)
    registry.publish("kit", "1.0.0", KIT)
    with Registry() as private:
        private.publish("@us/kit", "1.0.0", KIT)
        private.pages["/npm/@us/kit/1.0.0"] = private.pages["/@us/kit/1.0.0"]
        npmrc = f"@us:registry={private.url}npm\n{address(private)}npm/:_authToken=${{TOKEN}}"
        fetch("@us/kit", npmrc=npmrc)
        fetch("kit")
    assert credentials(private) == [f"Bearer {SECRET}"] * 2
    assert credentials(registry) == [None, None]


def test_an_unset_variable_sends_no_private_name_to_another_registry(
    registry, fetch, refusal, monkeypatch
):
    monkeypatch.delenv("UNSET", raising=False)
    registry.publish("@us/kit", "1.0.0", KIT)
    message = refusal("@us/kit", npmrc="@us:registry=${UNSET}")
    assert "@us:registry needs the variable UNSET" in message
    assert registry.requests == []
    fetch("@us/kit", npmrc=f"@us:registry=${{UNSET?}}\n{address(registry)}:_authToken=${{UNSET}}")
    assert credentials(registry) == [None, None]


@pytest.mark.parametrize("is_redirect", [False, True])
def test_a_token_does_not_follow_to_another_host(registry, fetch, is_redirect):
    dist = registry.publish("kit", "1.0.0", KIT)
    with Registry() as other:
        other.pages["/a.tgz"], there = registry.pages["/kit-1.0.0.tgz"], other.url + "a.tgz"
        if is_redirect:
            registry.pages["/kit-1.0.0.tgz"] = lambda it: it.send(302, b"", Location=there)
        else:
            dist["tarball"] = there
        fetch(npmrc=f"{address(registry)}:_authToken={SECRET}")
    assert set(credentials(registry)) == {f"Bearer {SECRET}"}
    assert credentials(other) == [None]


def test_a_token_for_https_is_not_sent_in_the_clear(tree):
    tree.write({".npmrc": f"//localhost/:_authToken={SECRET}"})
    npmrc, home = Npmrc(str(tree.root)), "https://localhost/"
    assert npmrc.authorization("https://localhost:443/a", home) == f"Bearer {SECRET}"
    assert npmrc.authorization("http://localhost/a", home) == ""


@pytest.mark.parametrize("form", ["_auth", "_password", "url"])
def test_a_password_is_sent_and_never_shown(registry, refusal, monkeypatch, form):
    registry.pages["/kit/1.0.0"] = registry.pages["/kit"] = 401
    pair, password = (base64.b64encode(each.encode()).decode() for each in (f"me:{SECRET}", SECRET))
    at = address(registry)
    lines = {
        "_auth": f"{at}:_auth={pair}",
        "_password": f"{at}:username=me\n{at}:{form}={password}",
    }
    if form == "url":
        monkeypatch.setenv("npm_config_registry", registry.url.replace("//", f"//me:{SECRET}@"))
    assert f"refused your credentials: set {at}:_authToken" in refusal(npmrc=lines.get(form, ""))
    assert set(credentials(registry)) == {f"Basic {pair}"}


@pytest.mark.parametrize("answer", [401, 404, 500, b"<html>"])
def test_a_token_in_the_address_is_sent_and_never_shown(registry, refusal, monkeypatch, answer):
    path = f"feed/{SECRET}-abcdefghij/"
    registry.pages[f"/{path}kit/1.0.0"] = registry.pages[f"/{path}kit"] = answer
    monkeypatch.setenv("npm_config_registry", registry.url + path)
    assert f"{registry.url}feed/***/" in refusal(npmrc="fetch-retry-mintimeout=0")
    assert registry.requests[0][0] == f"/{path}kit/1.0.0"


@pytest.mark.parametrize("token", ["eyJhbGciOi.eyJzdWIi.abcDEF123", "AbCdEf~0123456789%3D"])
def test_a_token_in_an_address_may_have_punctuation(token):
    rest = "@scope%2fa-long-name/-/a-long-name-1.0.0.tgz"
    assert shown_url(f"http://127.0.0.1/{token}/{rest}") == f"http://127.0.0.1/***/{rest}"


def test_a_malformed_token_is_not_shown(registry, refusal, monkeypatch):
    monkeypatch.setenv("TOKEN", f"{SECRET}\nb")
    assert "malformed" in refusal(npmrc=f"{address(registry)}:_authToken=${{TOKEN}}")


@pytest.mark.parametrize("variable", ["npm_config_proxy", "http_proxy"])
def test_a_proxy_is_used_unless_the_host_is_exempt(registry, fetch, monkeypatch, variable):
    for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
        monkeypatch.delenv(name)
    with Registry() as proxy:
        for version in ("1.0.0", "2.0.0"):
            registry.publish("kit", version, KIT)
        proxy.pages = registry.pages
        monkeypatch.setenv(variable, proxy.url)
        fetch(npmrc="noproxy=")
        fetch(version="2.0.0", npmrc="noproxy=localhost,127.0.0.1")
    assert proxy.downloads() == [registry.url + "kit-1.0.0.tgz"]
    assert registry.downloads() == ["/kit-2.0.0.tgz"]


def test_a_proxy_that_the_environment_exempts_from_is_not_blamed(refusal, npm_guard, monkeypatch):
    monkeypatch.setenv("http_proxy", npm_guard)
    monkeypatch.setenv("no_proxy", "localhost")
    assert "through the proxy" in refusal(npmrc="noproxy=")
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    assert "through the proxy" not in refusal()


@pytest.mark.skipif(not shutil.which("openssl"), reason="makes a certificate with openssl")
def test_a_certificate_is_checked_against_cafile(tree, fetch, refusal, monkeypatch):
    command = (
        "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=t"
    )
    command += " -addext subjectAltName=IP:127.0.0.1 -keyout key.pem -out cert.pem"
    subprocess.run(command.split(), check=True, capture_output=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain("cert.pem", "key.pem")
    secure = Registry()
    secure.socket = context.wrap_socket(secure.socket, server_side=True)
    secure.url = secure.url.replace("http:", "https:")
    monkeypatch.setenv("npm_config_registry", secure.url)
    with secure:
        secure.publish("kit", "1.0.0", KIT)
        assert "as cafile in .npmrc" in refusal()
        assert (fetch(npmrc=f"cafile={tree.root / 'cert.pem'}") / "index.scss").exists()


def test_a_store_that_cannot_be_written_gives_the_remedy(registry, refusal, tree, monkeypatch):
    registry.publish("kit", "1.0.0", KIT)
    tree.write({"file": ""})
    monkeypatch.setenv("PYSASS_NPM_CACHE", str(tree.root / "file"))
    assert "Set PYSASS_NPM_CACHE" in refusal()


def test_builds_at_once_get_one_whole_package(registry, fetch):
    registry.publish("kit", "1.0.0", {f"{number}.scss": "" for number in range(100)})
    with ThreadPoolExecutor(4) as threads:
        counts = list(threads.map(lambda _: len(os.listdir(fetch())), range(4)))
    assert counts == [101] * 4
    assert len(os.listdir(fetch().parent.parent)) == 1


def test_a_kill_while_unpacking_leaves_no_half_package(registry, fetch, tree, npm_store):
    registry.publish("kit", "1.0.0", {f"{number}.scss": "" for number in range(400)})
    table = '[tool.pysass]\ntargets = {"a.scss" = "a.css"}\nnpm = {kit = "1.0.0"}'
    tree.write({"pyproject.toml": table, "a.scss": ""})
    with subprocess.Popen([sys.executable, "-m", "pysass_core", "-q"]) as process:
        while not any(npm_store.glob("*/*/**/package")) and process.poll() is None:
            time.sleep(0.001)
        process.kill()
    for left in npm_store.glob("*/.*"):
        os.utime(left, (0, 0))
    assert len(os.listdir(fetch())) == 401
    assert list(npm_store.glob("*/.*")) == []


@pytest.mark.parametrize(
    ("header", "pause"), [("7", 7), ("Thu, 01 Jan 1970 00:00:09 GMT", 9), ("soon", 0.001)]
)
def test_a_busy_registry_is_given_the_pause_that_it_asks_for(
    registry, fetch, monkeypatch, header, pause
):
    pauses = []
    clock = SimpleNamespace(sleep=pauses.append, time=lambda: 0, monotonic=time.monotonic)
    monkeypatch.setattr("pysass_core.project.npm.registry.time", clock)
    registry.publish("kit", "1.0.0", KIT)
    registry.faults["/kit/1.0.0"] = [lambda asked: asked.send(429, b"", Retry_After=header)]
    assert (fetch() / "index.scss").exists() and pauses == [pause]


def test_a_long_pause_is_not_waited_for(registry, refusal):
    registry.pages["/kit/1.0.0"] = lambda asked: asked.send(503, b"", Retry_After="3600")
    assert "a pause of 3600 s, and a build waits 60 s at most" in refusal()
    assert len(registry.requests) == 1
