// What the user sees of the offline copy: a status line and the offer of an update.

import { actions, button, fill, h, notice } from "../ui/dom.js";
import { say } from "../ui/language.js";
import type { Installation, OfflineState } from "./installation.js";

const STATES: Record<OfflineState, readonly [string, string]> = {
  preparing: ["オフライン利用の準備中", "Preparing for offline use"],
  ready: ["オフラインで利用できます", "Works offline"],
  unavailable: ["オフライン用に保存できません", "No offline copy could be stored"],
  removed: ["オフライン用の保存なし", "No offline copy"],
};

export function offlineStatus(installation: Installation): HTMLElement {
  const status = h("p", { class: "offline-status" });
  const render = (): void => {
    status.dataset.state = installation.state;
    fill(status, say(...STATES[installation.state]));
  };
  installation.addEventListener("change", render);
  render();
  return status;
}

/** The page reloads only on this offer's button, and only when nothing would be lost. */
export function updateOffer(installation: Installation, hasWork: () => boolean): HTMLElement {
  const obstacle = h("p", { role: "status" });

  async function update(): Promise<void> {
    if (!hasWork() && !(await installation.activateUpdate())) {
      fill(
        obstacle,
        say(
          "このページを開いている他のタブやウィンドウを閉じてから更新してください。",
          "Close this page's other tabs and windows first.",
        ),
      );
    } else if (hasWork()) {
      fill(
        obstacle,
        say(
          "入力中の内容があります。診療を終了し、作業を済ませてから更新してください。",
          "You have unfinished work. End the consultation and save what you need first.",
        ),
      );
    } else {
      location.reload();
    }
  }

  const offer: HTMLElement = notice(
    "info",
    h("strong", {}, say("新しいバージョンがあります", "A new version is ready")),
    obstacle,
    actions(
      button(say("更新する", "Update"), update),
      button(say("あとで", "Later"), () => (offer.hidden = true), { kind: "quiet" }),
    ),
  );
  offer.classList.add("update-offer");
  const render = (): void => {
    offer.hidden = !installation.updateWaiting;
  };
  installation.addEventListener("change", render);
  render();
  return offer;
}
