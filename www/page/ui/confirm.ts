import { actions, button, h } from "./dom.js";
import { say } from "./language.js";

/** Asks before something is lost. Escape, and the button that has the focus, both say no. */
export function confirmLoss(question: Node, consequence: Node, yes: Node): Promise<boolean> {
  const dialog = h("dialog", {
    role: "alertdialog",
    "aria-labelledby": "confirm-question",
    "aria-describedby": "confirm-consequence",
  });
  const closeWith = (answer: string) => (): void => {
    dialog.close(answer);
  };
  dialog.append(
    h("h2", { id: "confirm-question" }, question),
    h("p", { id: "confirm-consequence" }, consequence),
    actions(
      button(say("キャンセル", "Cancel"), closeWith("no")),
      button(yes, closeWith("yes"), { kind: "danger" }),
    ),
  );
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => {
      dialog.remove();
      resolve(dialog.returnValue === "yes");
    });
  });
}
