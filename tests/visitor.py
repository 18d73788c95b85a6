"""Someone who uses a running site on loopback, without a browser."""

import http.cookiejar
import urllib.error
import urllib.parse
import urllib.request


class Visitor:
    def __init__(self, port):
        self.site, self.cookies = f"http://127.0.0.1:{port}", http.cookiejar.CookieJar()
        self.opener = urllib.request.build_opener(
            urllib.request.ProxyHandler({}), urllib.request.HTTPCookieProcessor(self.cookies)
        )

    def open(self, path, form=None, **headers):
        """The status and the text of the page that a request ends at."""
        if form is not None:
            token = next(cookie.value for cookie in self.cookies if cookie.name == "csrftoken")
            form = urllib.parse.urlencode(form | {"csrfmiddlewaretoken": token}).encode()
        try:
            page = self.opener.open(
                urllib.request.Request(self.site + path, form, headers), None, 120
            )
        except urllib.error.HTTPError as refusal:
            page = refusal
        with page:
            return page.status, page.read().decode()

    def sign_in(self, email, password):
        self.open("/accounts/login/")
        self.open("/accounts/login/", {"login": email, "password": password})
        assert any(cookie.name == "sessionid" for cookie in self.cookies)
        return self

    def report(self, reading, date="2020-01-15", slug="geese", **more):
        """Whether the site said that it had stored the sighting."""
        form = {"reading": reading, "date": date, **more}
        status, text = self.open(f"/schemes/{slug}/sightings/new/", form, Accept="application/json")
        return status == 200 and '"saved"' in text
