"""Routes for signing in and out, and for the choice of language."""

from django.contrib.auth import views
from django.contrib.messages.views import SuccessMessageMixin
from django.urls import path
from django.utils.translation import gettext_lazy as _
from django.views.i18n import set_language


class ChangePassword(SuccessMessageMixin, views.PasswordChangeView):
    template_name = "registration/change_password.html"
    success_url = "/"
    success_message = _("Your password has been changed.")


urlpatterns = [
    path("accounts/login/", views.LoginView.as_view(next_page="/"), name="login"),
    path("accounts/logout/", views.LogoutView.as_view(next_page="/"), name="logout"),
    path("accounts/password/", ChangePassword.as_view(), name="change_password"),
    path("language/", set_language, name="set_language"),
]
