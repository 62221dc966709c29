// Settings: the room, a tablet, and backups.

import { get, post, put, remove, stream } from "./api.js";
import { button, card, facts, h, notice, toast } from "./dom.js";
import { checkField, choiceField, dialog, numberField, readAll, valid } from "./forms.js";
import { go } from "./routes.js";

const again = () => go("/settings");

function roomCard({ display: room, patch_size_m, monitors, languages, treadmill }) {
  const screens = Array.from({ length: Math.max(monitors.length, room.monitor) }, (_, i) => [
    i + 1,
    monitors[i] ?? `${i + 1}: not connected`,
  ]);
  const fields = {
    language: choiceField("Patient's language", room.language, Object.entries(languages)),
    monitor: choiceField("Patient's monitor", room.monitor, screens),
    quality: choiceField("Picture quality", room.quality, [
      ["auto", "Automatic"],
      ["high", "High"],
      ["low", "Low"],
    ]),
    fullscreen: checkField("Fill the whole monitor", room.fullscreen),
    sound: checkField("Play sounds", room.sound),
  };
  const edges = ["length", "width", "height"].map((edge, i) =>
    numberField(`Patch ${edge} (cm)`, patch_size_m[i], {
      scale: 100,
      min: 0.5,
      max: 30,
      required: true,
    }),
  );
  const save = async () => {
    if (!valid(form)) return;
    await put("room", { display: readAll(fields), patch_size_m: edges.map((edge) => edge.read()) });
    toast("Saved. It applies from the next visit.");
  };
  const form = h(
    ".stack",
    null,
    h(".fields.three", null, Object.values(fields)),
    h(".fields.three", null, edges),
    facts([["Treadmill", treadmill]]),
    !monitors.length &&
      notice("warn", "No monitor was found, so the patient's picture will be drawn off screen."),
    h(".row", null, button("Save", save, { look: ".primary" })),
  );
  return card("Room", form);
}

function tabletCard({ addresses, own_certificate, link, code }) {
  if (link) {
    const close = () => remove("tablet").then(again);
    return card(
      "Tablet",
      h(
        ".pairing",
        null,
        h("img", { src: code, alt: "Pairing code" }),
        h(
          ".stack.tight",
          null,
          h(
            "p",
            null,
            "Scan this with the tablet's camera. Whoever has the code can see every patient, so show it to nobody else.",
          ),
          h("code", null, link),
          h(".row", null, button("Turn off and unpair", close)),
        ),
      ),
      link.startsWith("http:")
        ? notice("warn", "The link is not encrypted. Use it only on a network of your own.")
        : !own_certificate &&
            h(
              "small",
              null,
              "The certificate was made on this PC, so the tablet will ask you once to accept it.",
            ),
    );
  }
  const about = h(
    "p.soft",
    null,
    "Only this PC can open the console. To use a tablet on the same network, pair it with a QR code.",
  );
  if (!addresses.length)
    return card(
      "Tablet",
      about,
      notice("info", "This PC is on no network. Connect it to the tablet's network first."),
    );
  const fields = {
    address: choiceField(
      "This PC's address",
      addresses[0],
      addresses.map((one) => [one, one]),
    ),
    encrypted: checkField("Encrypt the link (recommended)", true),
  };
  fields.encrypted.control.disabled = own_certificate;
  const open = () => put("tablet", readAll(fields)).then(again);
  return card(
    "Tablet",
    about,
    addresses.length > 1 && fields.address,
    h(".row.apart", null, button("Pair a tablet", open), fields.encrypted),
  );
}

function backupCard(folder) {
  const picker = h("input", {
    type: "file",
    accept: ".zip",
    hidden: true,
    "aria-label": "Backup file",
  });
  picker.onchange = () => {
    const [file] = picker.files;
    picker.value = "";
    const run = async () => {
      await post("restore", file);
      toast("The backup has been restored.");
      go("/");
    };
    const body = h(
      "p",
      null,
      `The patients, sessions and scenes of ${file.name} take the place of those here. ` +
        'What is here now is kept in the data folder, under "replaced".',
    );
    dialog({ title: "Restore this backup?", body, actions: [{ label: "Restore", run }] });
  };
  return card(
    "Backup",
    h(
      "p.soft",
      null,
      "One file holds every patient, session and scene of your own. It has names in it and is not encrypted: keep it as you keep patient records.",
    ),
    h(
      ".row",
      null,
      button("Back up", () => stream("backup"), { look: ".primary", mark: "download" }),
      button("Restore", () => picker.click(), { mark: "upload" }),
      picker,
    ),
    h("small", null, "Data folder: ", h("code", null, folder)),
  );
}

export async function settingsView() {
  const settings = await get("settings").catch((error) =>
    error.status === 403 ? error : Promise.reject(error),
  );
  if (settings instanceof Error)
    return h(".stack", null, h("h1", null, "Settings"), notice("info", settings.message));
  const heading = h(
    "div",
    null,
    h("h1", null, "Settings"),
    h("p.soft", null, `vrgait ${settings.version}`),
  );
  return h(
    ".stack",
    null,
    heading,
    h(
      ".halves",
      null,
      settings.problem ? card("Room", notice("bad", settings.problem)) : roomCard(settings),
      h(".stack", null, tabletCard(settings.tablet), backupCard(settings.folder)),
    ),
  );
}
