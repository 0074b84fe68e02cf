from typing import Any

from django.conf import settings
from django.contrib import auth
from django.contrib.auth.forms import SetPasswordForm, UserCreationForm
from django.contrib.auth.models import User
from django.contrib.auth.views import LoginView
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe
from rest_framework.authtoken.models import Token

from bilexweb.accounts import services
from bilexweb.accounts.models import Link


class Login(LoginView):
    template_name = "accounts/login.html"

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        return super().get_context_data(has_accounts=User.objects.exists(), **context)


def use_link(request: HttpRequest, secret: str) -> HttpResponse:
    """The page of a link that makes an account or sets a password. Call it in a transaction."""
    link = Link.claim(secret)
    if link is None:
        return render(request, "accounts/expired.html", status=404)
    data = request.POST if request.method == "POST" else None
    form: Any = SetPasswordForm(link.user, data) if link.user else UserCreationForm(data)
    if not form.is_valid():
        return render(request, "accounts/welcome.html", {"link": link, "form": form})
    user = services.change_password(form) if link.user else services.register(form.save(commit=False))
    link.delete()
    log_in(request, user)
    return redirect(settings.LOGIN_REDIRECT_URL)


def log_in(request: HttpRequest, user: User) -> None:
    auth.login(request, user, "django.contrib.auth.backends.ModelBackend")


@require_safe
def account(request: HttpRequest) -> HttpResponse:
    return render(request, "accounts/account.html", {"token": Token.objects.filter(user=request.user.pk).first()})


@require_safe
def users(request: HttpRequest) -> HttpResponse:
    if not request.user.is_superuser:
        raise PermissionDenied
    accounts = [(account, services.rights_version(account)) for account in User.objects.order_by("username")]
    context = {"accounts": accounts, "links": Link.working().select_related("user")}
    return render(request, "accounts/users.html", context)
