"""What a keeper says of a file's columns holds for their next file with the same headers."""

from django.urls import reverse

CELLS = "Débit;Hauteur\n0;40\n5;36\n10;26"
PUMP = {"manufacturer": "M", "family": "F", "speed_rpm": "1750"}


def preview(client, cells):
    return client.post(reverse("admin:catalog_importjob_add"), PUMP | {"cells": cells}, follow=True)


def test_a_mapping_is_remembered_for_the_same_headers_and_user(
    admin_client, client, django_user_model
):
    refused = preview(admin_client, CELLS)
    assert refused.context["report"].problems
    said = {"column_0": "flow (L/s)", "column_1": "head (m)"}
    admin_client.post(refused.request["PATH_INFO"], PUMP | said)

    again = preview(admin_client, CELLS.replace("36", "37"))
    assert again.context["report"].created == 1
    assert [column.unit for column in again.context["report"].columns] == ["L/s", "m"]
    other_headers = preview(admin_client, CELLS.replace("Hauteur", "Puissance"))
    assert "columns" not in other_headers.context["job"].options
    client.force_login(django_user_model.objects.create_superuser("other"))
    assert preview(client, CELLS).context["report"].problems

    admin_client.post(again.request["PATH_INFO"], PUMP)
    assert preview(admin_client, CELLS).context["report"].problems
