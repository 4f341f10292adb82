import { answerRequests } from "../runtime/answer.js";
import { engine } from "./engine.js";

answerRequests(engine);
