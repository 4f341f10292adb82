import { createElement } from "react";
import { hydrateRoot } from "react-dom/client";
import { Form } from "./form.js";

hydrateRoot(document.getElementById("root"), createElement(Form));
