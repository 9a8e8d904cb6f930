"""Long work, each piece in a process of its own, so that it can be watched and cancelled."""

import json
import subprocess
import sys
import threading
from dataclasses import dataclass, field


@dataclass
class Job:
    """``state`` is running, done, failed or cancelled. ``then`` is the page to go to when it is done."""

    then: str
    process: "subprocess.Popen[str]"
    state: str = "running"
    stage: str = ""
    error: str = ""
    warnings: list[str] = field(default_factory=list)

    @classmethod
    def start(cls, arguments: list[str], then: str) -> "Job":
        # -P keeps the working folder, which holds users' files, off the import path.
        command = [sys.executable, "-P", "-m", "regionco2.web.worker", *arguments]
        job = cls(then, subprocess.Popen(command, stdout=subprocess.PIPE, stdin=subprocess.DEVNULL, encoding="ascii"))
        threading.Thread(target=job._follow, daemon=True).start()
        return job

    def _follow(self) -> None:
        with self.process:
            for line in self.process.stdout or ():
                vars(self).update(json.loads(line))
        if self.state == "running":
            self.state = "failed" if self.process.returncode else "done"

    def cancel(self) -> None:
        if self.state == "running":
            self.state = "cancelled"
            self.process.terminate()
