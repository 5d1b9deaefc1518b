"""A job's progress, its cancel, and where it leads."""

from flask import Blueprint, redirect, render_template, url_for
from werkzeug import Response
from werkzeug.exceptions import NotFound

from ...datasets.language import worded
from ..jobs import Job
from ..state import state

pages = Blueprint("jobs", __name__, url_prefix="/job/<job_id>")


def _job(job_id: str) -> Job:
    if (found := state().runs.find(job_id)) is None:
        raise NotFound(worded("There is no such run."))
    return found


def _result_of(job: Job) -> str:
    page = "results.downloads" if job.outcome.get("published") else "results.report"
    second = int(job.outcome["second"]) if "second" in job.outcome else None
    return url_for(page, name=job.outcome["result"], all=second)


@pages.get("")
def job(job_id: str) -> Response | str:
    found = _job(job_id)
    if found.state == "done":
        return redirect(_result_of(found))
    return render_template("job.html", job=found)


@pages.get("/progress")
def progress(job_id: str) -> str:
    found = _job(job_id)
    ahead = sum(each.is_active and each.queued < found.queued for each in state().runs.jobs)
    return render_template("progress.html", job=found, ahead=ahead)


@pages.post("/cancel")
def cancel(job_id: str) -> Response:
    state().runs.cancel(_job(job_id))
    return redirect(url_for("jobs.job", job_id=job_id))


@pages.post("/again")
def again(job_id: str) -> Response:
    found = _job(job_id)
    new = state().runs.submit(found.title, found.task, **found.order)
    return redirect(url_for("jobs.job", job_id=new.id))
