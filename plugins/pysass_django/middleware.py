"""`LiveMiddleware`, which swaps new CSS into the open pages under `DEBUG`."""

from __future__ import annotations

from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlsplit

from django.apps import apps
from django.conf import settings
from django.contrib.staticfiles import finders
from django.core.exceptions import ImproperlyConfigured, MiddlewareNotUsed
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.urls import get_script_prefix
from django.utils.autoreload import file_changed
from django.utils.deprecation import MiddlewareMixin
from pysass_web.live import LiveStyles, Served, with_script

from pysass_django.finder import SassFinder
from pysass_django.site import settings_place


class LiveMiddleware(MiddlewareMixin):
    """Middleware that adds the script of live styles to each page, and answers its requests."""

    def __init__(self, get_response: Any) -> None:
        if not settings.DEBUG:
            raise MiddlewareNotUsed
        ours = [each for each in finders.get_finders() if isinstance(each, SassFinder)]
        if not ours:
            raise ImproperlyConfigured(
                'pysass_django.LiveMiddleware needs "pysass_django.SassFinder". Put that first in '
                "STATICFILES_FINDERS."
            )
        super().__init__(get_response)
        self._finder = ours[0]
        self._live = LiveStyles(self._find, [settings_place().folder])
        if apps.is_installed("django_browser_reload"):
            _spare_browser_reload(self._live)

    def process_request(self, request: HttpRequest) -> HttpResponse | None:
        query, peer = request.META.get("QUERY_STRING", ""), request.META.get("REMOTE_ADDR") or ""
        answer = self._live.answer(request.path_info, query, peer=peer)
        if answer is None:
            return None
        return HttpResponse(answer.body, status=answer.status, headers=dict(answer.headers))

    def process_response(self, request: HttpRequest, response: HttpResponseBase) -> Any:
        def asked(name: str) -> str:
            return request.headers.get(name, "")

        def given(name: str) -> str:
            return response.headers.get(name) or ""

        if isinstance(response, HttpResponse):  # one that streams is of another class
            if self._live.is_page(request.method or "", asked, response.status_code, given):
                response.content = with_script(response.content, get_script_prefix(), given)
                if response.has_header("Content-Length"):
                    response["Content-Length"] = len(response.content)
        return response

    def _find(self, url: str) -> Served | None:
        """`url` starts from the application's root, which `STATIC_URL` may have before it."""
        names = unquote(urlsplit(settings.STATIC_URL or "").path).strip("/").split("/")
        for start in range(len(names)):
            prefix = "/".join(["", *filter(None, names[start:]), ""])
            if url.startswith(prefix):
                return self._finder.served(url.removeprefix(prefix))
        return None


def _spare_browser_reload(live: LiveStyles) -> None:
    """django-browser-reload reloads the page for any static file. Now not for one that we swap."""
    from django_browser_reload.views import on_file_changed

    def on_change(*, file_path: Path, **kwargs: Any) -> bool | None:
        if file_path.suffix in (".scss", ".sass") and live.follows(file_path):
            return True  # which also tells Django not to restart
        return on_file_changed(file_path=file_path, **kwargs)

    if file_changed.disconnect(dispatch_uid="browser_reload"):
        file_changed.connect(on_change, weak=False, dispatch_uid="browser_reload")
