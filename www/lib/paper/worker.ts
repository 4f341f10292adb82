import { answerRequests } from "../runtime/answer.js";
import { createEngine } from "./engine.js";

answerRequests(createEngine());
