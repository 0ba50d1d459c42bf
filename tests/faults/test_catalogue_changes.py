from tests.faults.harness import Client, catalogue_table


def test_an_import_by_another_process_shows_in_the_next_selection_and_in_no_stored_one(
    stocked_machine, token
):
    machine = stocked_machine("sqlite")
    client = Client(machine.serve(), token)
    first = client.select()

    (machine.folder / "stronger.csv").write_text(catalogue_table(1, head_m=55))
    machine.run("import_catalog", "stronger.csv")

    [before], [after] = first["candidates"], client.select()["candidates"]
    assert after["diameter_mm"] < before["diameter_mm"]
    assert client.get(f"selections/{first['id']}/").json() == first
