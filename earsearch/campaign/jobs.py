"""A job's input file: the roots of the subtrees that it walks."""

from __future__ import annotations

from typing import NamedTuple

from earsearch.campaign.folder import Folder, job_file
from earsearch.campaign.sealed import Damaged, digest_of, seal, unseal
from earsearch.traversal.slices import Share


class Job(NamedTuple):
    campaign: str
    number: int
    share: Share
    checksum: str


def write_job(folder: Folder, campaign: str, number: int, share: Share) -> str:
    """Returns the checksum. The file means nothing until a round's record names it."""
    content = {"campaign": campaign, "job": number, **share._asdict()}
    with open(folder.make_room(job_file(number)), "wb") as file:
        file.write(seal(content))
    return digest_of(content)


def read_job(path: str, campaign: str, number: int) -> Job:
    content, checksum = unseal(path)
    if (content.get("campaign"), content.get("job")) != (campaign, number):
        raise Damaged("is the input of another job")
    return Job(campaign, number, Share(content["subtrees"], content["singles"]), checksum)
