// Uploads, and the progress of a job.
const error = document.getElementById("error");
if (!error.hidden) error.focus();
document.querySelector(`details${/^#\w+$/.test(location.hash) ? location.hash : "#none"}`)?.setAttribute("open", "");

async function upload(input, files) {
  input.parentElement.setAttribute("aria-busy", "true");
  const refusals = [];
  for (const file of files) {
    const reply = await fetch(`${input.dataset.upload}?name=${encodeURIComponent(file.name)}`, { method: "PUT", body: file }).catch(() => null);
    if (!reply?.ok) refusals.push(reply ? await reply.text() : `${file.name}: ✗`);
  }
  sessionStorage.refusals = refusals.join("\n");
  location.replace(location.pathname);
}

if (sessionStorage.refusals) {
  Object.assign(error, { hidden: false, textContent: sessionStorage.refusals }).focus();
  sessionStorage.refusals = "";
}

for (const input of document.querySelectorAll("[data-upload]")) {
  input.onchange = () => upload(input, [...input.files]);
  input.parentElement.ondragover = (event) => event.preventDefault();
  input.parentElement.ondrop = (event) => {
    event.preventDefault();
    upload(input, [...event.dataTransfer.files]);
  };
}

async function follow(job) {
  const { state, stage, then } = await (await fetch(job.dataset.poll)).json();
  if (state !== "running") return location.replace(state === "done" ? then : location.pathname);
  if (stage) document.getElementById("stage").textContent = stage;
  setTimeout(follow, 400, job);
}
document.querySelectorAll("[data-poll]").forEach(follow);

// These are on the document, since the map replaces the list of members.
document.addEventListener("change", ({ target }) => "saves" in target.dataset && target.form.requestSubmit());
document.addEventListener("click", (event) => event.target.dataset?.confirm && !confirm(event.target.dataset.confirm) && event.preventDefault());
