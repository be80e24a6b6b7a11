// Holds the admin token. It is never a cookie, so no other site's request can carry it.
import { load, save } from "./storage.js";

class Session extends EventTarget {
  /** Why the last session ended, unless the user ended it. */
  problem;

  get token() {
    return load("token");
  }

  start(token) {
    this.#set(token);
  }

  end(problem) {
    this.#set(null, problem);
  }

  #set(token, problem) {
    save("token", token);
    this.problem = problem;
    this.dispatchEvent(new Event("change"));
  }
}

export const session = new Session();

// Another tab has signed in or out.
addEventListener("storage", ({ key }) => {
  if (key === "postern.token" || key === null) session.dispatchEvent(new Event("change"));
});
