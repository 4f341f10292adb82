import "karute-ink";
import "karute-ink/polyfill";
import { createElement } from "react";
import { renderToString } from "react-dom/server";
import { Form } from "./form.js";

console.log(renderToString(createElement(Form)));
