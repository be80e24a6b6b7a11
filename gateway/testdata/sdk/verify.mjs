// Reads one delivery as JSON from stdin, and exits 0 only if its vendor's SDK accepts it. It makes no network call.
// It is run with --eval, so that the packages are found from the working folder.
import { readFileSync } from "node:fs";

const { provider, secret, url, headers, body } = JSON.parse(readFileSync(0, "utf8"));

const checks = {
  stripe: async () => (await import("stripe")).default.webhooks.constructEvent(body, headers["stripe-signature"], secret),
  github: async () => (await import("@octokit/webhooks-methods")).verify(secret, body, headers["x-hub-signature-256"]),
  openai: async () => new (await import("openai")).OpenAI({ apiKey: "unused" }).webhooks.unwrap(body, headers, secret),
  svix: async () => new (await import("svix")).Webhook(secret).verify(body, headers) ?? true,
  twilio: async () => {
    const twilio = (await import("twilio")).default, signature = headers["x-twilio-signature"];
    return headers["content-type"] === "application/json"
      ? twilio.validateRequestWithBody(secret, signature, url, body)
      : twilio.validateRequest(secret, signature, url, Object.fromEntries(new URLSearchParams(body)));
  },
};
process.exit((await checks[provider]()) ? 0 : 1);
