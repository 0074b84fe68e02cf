from typing import Any

from django.contrib import auth
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import SetPasswordForm, UserCreationForm
from django.contrib.auth.models import User
from django.contrib.auth.views import LoginView
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods, require_safe
from rest_framework.authtoken.models import Token

from bilexweb.accounts import services


class Login(LoginView):
    template_name = "accounts/login.html"

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        return super().get_context_data(has_accounts=User.objects.exists(), **context)


@login_not_required
@require_http_methods(["GET", "HEAD", "POST"])
@transaction.atomic
def welcome(request: HttpRequest, secret: str) -> HttpResponse:
    """Where every one-time link leads."""
    link = services.live_links(secret).select_for_update().first()
    if link is None:
        return render(request, "accounts/expired.html", status=404)
    data = request.POST if request.method == "POST" else None
    joins = bool(link.project) and request.user.is_authenticated
    form: Any = None if joins else SetPasswordForm(link.user, data) if link.user else UserCreationForm(data)
    if data is None or (form and not form.is_valid()):
        return render(request, "accounts/welcome.html", {"link": link, "form": form})
    user: Any = request.user if joins else form.save() if link.user else services.register(form.save(commit=False))
    services.redeem(link, user)
    if not joins:
        auth.login(request, user, "django.contrib.auth.backends.ModelBackend")
    return redirect("project", link.project.pk) if link.project else redirect("projects")


@require_safe
def account(request: HttpRequest) -> HttpResponse:
    return render(request, "accounts/account.html", {"token": Token.objects.filter(user=request.user.pk).first()})


@require_safe
def users(request: HttpRequest) -> HttpResponse:
    if not request.user.is_superuser:
        raise PermissionDenied
    return render(request, "accounts/users.html", {"accounts": User.objects.order_by("username")})
