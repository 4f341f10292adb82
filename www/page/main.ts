import "karute-ink/element";
import { ActiveLexicon } from "./dictionary/active-lexicon.js";
import { dictionaryView } from "./dictionary/view.js";
import { showFrame } from "./frame.js";
import { clinicForms } from "./offline/clinic.js";
import { Installation, keepOffline } from "./offline/installation.js";
import { KEEP_PAPER } from "./offline/names.js";
import { offlineStatus, updateOffer } from "./offline/status.js";
import { PracticeView } from "./practice/view.js";
import { privacyView } from "./privacy/view.js";
import { RecordView } from "./record/view.js";
import { OwnForms } from "./scan/own-forms.js";
import { scanView } from "./scan/view.js";
import { deleteSettings, loadLanguage } from "./storage.js";
import { showLanguage } from "./ui/language.js";
import type { View } from "./ui/view.js";
import { ActiveWriter } from "./writer/active-writer.js";
import { SetPhrases } from "./writer/set-phrases.js";

showLanguage(loadLanguage());

const lexicon = new ActiveLexicon();
const writers = new ActiveWriter();
const phrases = new SetPhrases(writers);
const forms = new OwnForms();
const installation = new Installation();
const views: readonly [View, ...View[]] = [
  new RecordView(lexicon, writers),
  scanView(lexicon, forms),
  dictionaryView(lexicon),
  new PracticeView(lexicon, writers, phrases),
  privacyView(installation, writers, phrases, forms, wipe),
];
phrases.serve(views[0].content);

function hasWork(): boolean {
  return writers.hasUnstored || views.some((view) => view.hasWork?.());
}

async function wipe(): Promise<void> {
  for (const view of views) view.reset?.();
  // One store that fails must not spare the others.
  const steps = [lexicon.useBundled(), writers.wipeAll(), phrases.wipe(), forms.wipe(), deleteSettings(), installation.remove()];
  await Promise.allSettled(steps);
  await Promise.all(steps);
}

showFrame(views, offlineStatus(installation), updateOffer(installation, hasWork));

addEventListener("beforeunload", (event) => {
  if (hasWork()) event.preventDefault();
});

// A file dropped beside the drop zone would replace the page, and the form with it.
for (const type of ["dragover", "drop"] as const) {
  addEventListener(type, (event) => {
    if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
  });
}

// Another tab may have added or wiped a writer or a form.
for (const type of ["focus", "hashchange"]) addEventListener(type, () => void Promise.all([writers.refresh(), forms.refresh()]));
void writers.restore();

// The pad comes first; the offline copy then finds most files in the browser's HTTP cache.
void lexicon.restore().then(async () => {
  // A tablet of a clinic that has forms can read them offline, even before its first scan.
  const [{ files }] = await Promise.all([clinicForms(), installation.start(), forms.refresh(), phrases.loadClinic()]);
  if (files.length + forms.all.length > 0) keepOffline(KEEP_PAPER);
});
