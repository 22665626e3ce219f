import os
import struct

import pytest

from survlib.system.privacy import Readers, in_common, readers_of, restrict


def copy_mode(tmp_path, file_mode, folder_mode, prepare=lambda original: None):
    (original := tmp_path / "vault" / "data.csv").parent.mkdir()
    (copy := tmp_path / "copy.csv").touch()
    original.touch()
    for path, mode in ((original, file_mode), (original.parent, folder_mode), (copy, 0o666)):
        path.chmod(mode)
    prepare(original)
    restrict(copy, readers_of(original, tmp_path))
    return copy.stat().st_mode & 0o777


@pytest.mark.parametrize(
    ("file", "folder", "copy"),
    [
        (0o644, 0o755, 0o444),
        (0o640, 0o755, 0o440),
        (0o600, 0o755, 0o400),
        (0o604, 0o755, 0o400),  # everyone but one group, which a copy might not have
        (0o644, 0o700, 0o400),
        (0o644, 0o750, 0o440),
    ],
)
def test_a_copy_is_for_those_who_can_reach_the_original(tmp_path, file, folder, copy):
    assert copy_mode(tmp_path, file, folder) == copy


@pytest.mark.skipif(os.geteuid() != 0, reason="only root can give a file to any group")
def test_a_copy_goes_to_the_originals_group(tmp_path):
    assert copy_mode(tmp_path, 0o640, 0o755, lambda path: os.chown(path, -1, 4321)) == 0o440
    assert (tmp_path / "copy.csv").stat().st_gid == 4321


def test_an_access_list_is_not_mistaken_for_the_groups_rights(tmp_path):
    def let_in_one_user(path):
        # Tag, rights and id: the owner, one user, the group, the mask and the others.
        entries = ((1, 6, -1), (2, 4, 4321), (4, 0, -1), (16, 4, -1), (32, 0, -1))
        packed = struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *each) for each in entries)
        try:
            os.setxattr(path, "system.posix_acl_access", packed)
        except (OSError, AttributeError):
            pytest.skip("this file system has no access lists")
        assert path.stat().st_mode & 0o777 == 0o640

    assert copy_mode(tmp_path, 0o600, 0o755, let_in_one_user) == 0o400


def test_what_is_made_from_several_files_is_for_those_who_can_read_all():
    assert in_common([Readers(everyone=True), Readers(group=7)]) == Readers(group=7)
    assert in_common([Readers(group=8), Readers(group=7)]) == Readers()
