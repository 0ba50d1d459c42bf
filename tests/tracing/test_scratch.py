import os
import shutil

from tracing.scratch import remove_leftovers, scratch_folder


def test_a_dead_processs_folder_is_removed_and_one_in_use_is_kept(tmp_path):
    with scratch_folder("job-", tmp_path) as in_use:
        (in_use / "upload").write_text("a")
        left = shutil.copytree(in_use.parent, tmp_path / "job-killed")  # The same, less the lock.
        with scratch_folder("job-", tmp_path):
            assert (left.exists(), (in_use / "upload").exists()) == (False, True)

    assert list(tmp_path.iterdir()) == []


def test_an_earlier_releases_folder_goes_after_a_day_and_nothing_else_does(tmp_path):
    for name in ("job-old", "job-new", "other"):
        (tmp_path / name).mkdir()
    (tmp_path / "job-file").touch()
    for name in ("job-old", "job-file", "other"):
        os.utime(tmp_path / name, (0, 0))

    remove_leftovers("job-", tmp_path)

    assert {each.name for each in tmp_path.iterdir()} == {"job-new", "job-file", "other"}
