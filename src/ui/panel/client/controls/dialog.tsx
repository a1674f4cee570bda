import { type ReactNode, useEffect, useRef } from "react";
import { RemoveButton } from "./field.js";

/** A modal dialog. The keys go to its first text box. */
export function Dialog({ title, close, children }: { title: string; close(): void; children: ReactNode }): ReactNode {
  const element = useRef<HTMLDialogElement>(null);
  useEffect(() => {
    element.current?.showModal();
    element.current?.querySelector("input")?.select();
  }, []);
  return (
    <dialog ref={element} aria-label={title} closedby="any" onClose={close}>
      <h2>
        {title}
        <RemoveButton label="Close" onClick={close} />
      </h2>
      {children}
    </dialog>
  );
}
