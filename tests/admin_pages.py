"""Reach the admin's pages as a curator does."""

from django.urls import reverse


def url(model, view, *arguments):
    return reverse(f"admin:{model._meta.app_label}_{model._meta.model_name}_{view}", args=arguments)


def edit(client, record, **changes):
    """Open a record's form and save it with some changes."""
    address = url(type(record), "change", record.pk)
    page = client.get(address).context
    forms = [
        page["adminform"].form,
        *(i.formset.management_form for i in page["inline_admin_formsets"]),
    ]
    data = {
        f.html_name: f.value()
        for form in forms
        for f in form
        if str(f.value()) not in ("None", "False")
    }
    return client.post(address, data | changes)
