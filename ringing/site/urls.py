from allauth.account.decorators import secure_admin_login
from django.contrib import admin
from django.templatetags.static import static
from django.urls import include, path
from django.views.generic import RedirectView

admin.site.login = secure_admin_login(admin.site.login)  # type: ignore[method-assign]

urlpatterns = [
    path("", include("ringing.web.urls")),
    path("favicon.ico", RedirectView.as_view(url=static("ringing/icon.svg"))),
    path("accounts/", include("allauth.urls")),
    path("admin/", admin.site.urls),
]
