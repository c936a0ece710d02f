// A lab's lesson, downloaded by itself.

/** HTML that scripts/lib/lesson.mjs made from our own Markdown at build time. */
export interface Lesson {
  idea: string;
  steps: Record<string, string>;
  body: string;
}

const LESSONS = import.meta.glob<Lesson>('../lessons/*.md', { import: 'default' });

/** A lab that is being written may have no lesson yet. */
export async function fetchLesson(lab: string): Promise<Lesson | undefined> {
  const [lesson] = await Promise.all([
    LESSONS[`../lessons/${lab}.md`]?.(),
    import('katex/dist/katex.min.css'),
  ]);
  return lesson;
}
