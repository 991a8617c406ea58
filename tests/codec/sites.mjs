// Reads posts as JSON on stdin, and prints what X's own parser and a Markdown site make of each.
import { readFileSync } from "node:fs";
import MarkdownIt from "markdown-it";
import twitter from "twitter-text";

const markdown = new MarkdownIt({ typographer: true, linkify: true });
const verdicts = JSON.parse(readFileSync(0, "utf8")).map((post) => {
  const { valid, weightedLength } = twitter.parseTweet(post);
  const entities = twitter.extractEntitiesWithIndices(post);
  return { valid, weightedLength, entities, html: markdown.render(post) };
});
console.log(JSON.stringify(verdicts));
