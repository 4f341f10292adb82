import "karute-ink/element";
import "karute-ink/polyfill";
import { createRecognizer } from "karute-ink";

window.createRecognizer = createRecognizer;
