/**
 * A click may put another button under the pointer, as Run does with Cancel. The second half of a
 * double click is not meant for that one. Gives a listener for the capturing phase of all clicks.
 */
export function doubleClickGuard(): (event: MouseEvent) => void {
  let first: Element | null = null;
  return (event) => {
    const button = (event.target as Element).closest("button");
    if (event.detail === 1) first = button;
    if (event.detail !== 2 || !button || button === first) return;
    event.preventDefault();
    event.stopPropagation();
  };
}
