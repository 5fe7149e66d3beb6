from typing import Any

from django import forms
from django.contrib.auth.forms import AuthenticationForm
from django.contrib.auth.password_validation import validate_password

from accounts.models import User

PASSWORD_HELP = "At least 10 characters, and not a common password."
EMAIL_TAKEN = "An account with this email address exists. Log in, or reset its password."
_SHOWN_ON_LINKS = "Optional. Shown on the assessments that you share, and on your reviews."


class LowerCaseEmailField(forms.EmailField):
    def __init__(self) -> None:
        widget = forms.EmailInput(attrs={"autocomplete": "email", "autofocus": True})
        super().__init__(label="Email address", max_length=254, widget=widget)

    def to_python(self, value: Any) -> str:
        return (super().to_python(value) or "").lower()


def _password_field(autocomplete: str, help_text: str = "") -> forms.CharField:
    widget = forms.PasswordInput(attrs={"autocomplete": autocomplete})
    return forms.CharField(strip=False, max_length=1000, widget=widget, help_text=help_text)


class ProfileForm(forms.ModelForm):  # type: ignore[type-arg]
    class Meta:
        model = User
        fields = ["name", "organisation"]
        help_texts = {"name": _SHOWN_ON_LINKS, "organisation": _SHOWN_ON_LINKS}


class SignUpForm(forms.Form):
    email = LowerCaseEmailField()
    password = _password_field("new-password", PASSWORD_HELP)
    name = ProfileForm.base_fields["name"]
    organisation = ProfileForm.base_fields["organisation"]

    def clean_email(self) -> str:
        email: str = self.cleaned_data["email"]
        if User.objects.filter(email=email).exists():
            raise forms.ValidationError(EMAIL_TAKEN)
        return email

    def clean_password(self) -> str:
        password: str = self.cleaned_data["password"]
        validate_password(password, User(email=self.cleaned_data.get("email")))
        return password


class LoginForm(AuthenticationForm):
    # In lower case, so that the throttle counts every spelling as one account.
    username = LowerCaseEmailField()
    error_messages = {
        **AuthenticationForm.error_messages,
        "invalid_login": "That email address and password do not match an account.",
    }


class ResetRequestForm(forms.Form):
    email = LowerCaseEmailField()


class DeleteAccountForm(forms.Form):
    password = _password_field("current-password")

    def __init__(self, user: User, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.user = user

    def clean_password(self) -> None:
        if not self.user.check_password(self.cleaned_data["password"]):
            raise forms.ValidationError("That is not your password.")
