"""Accounts, and the observers that they report as."""

from uuid import uuid4

from allauth.account.models import EmailAddress

from ringing.errors import RecordError
from ringing.models import Observer, Scheme, User
from ringing.models.base import name_key
from ringing.services.writing import writing


def account_for(email: str) -> User:
    """The account of an address, made if need be. Its owner signs in by emailed code."""
    email = email.lower()
    if address := EmailAddress.objects.filter(email=email, verified=True).first():
        return address.user
    user = User.objects.filter(email__iexact=email, is_superuser=True).first()
    if user is None:
        # Whoever merely claimed the address at sign-up must not inherit what is given to it.
        claims = EmailAddress.objects.filter(email=email)
        User.objects.filter(email__iexact=email).update(email="")
        claims.delete()
        user = User.objects.create_user(uuid4().hex, email)
    EmailAddress.objects.update_or_create(
        user=user, email=email, defaults={"verified": True, "primary": True}
    )
    return user


def known_observer(scheme: Scheme, user: User) -> Observer | None:
    """The user's observer: linked already, or entered by a curator under their verified address."""
    if observer := scheme.observers.filter(user=user).first():
        return observer
    for address in EmailAddress.objects.filter(user=user, verified=True):
        if observer := scheme.observers.filter(user=None, email__iexact=address.email).first():
            observer.user = user
            observer.save(update_fields=["user"])
            return observer
    return None


def enrol_observer(scheme: Scheme, user: User, name: str) -> Observer:
    with writing(scheme):
        if observer := known_observer(scheme, user):
            return observer
        if scheme.observers.filter(key=name_key(name)).exists():
            raise RecordError(
                "The scheme already has an observer of that name. If that is you, ask a curator "
                "to add your email address; if not, add an initial or your home town."
            )
        return scheme.observers.create(name=name, key=name_key(name), email=user.email, user=user)
