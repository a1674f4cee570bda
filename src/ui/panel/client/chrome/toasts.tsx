import type { ReactNode } from "react";
import { RemoveButton } from "../controls/field.js";
import { dismiss, useRack } from "../link/store.js";

export function Toasts(): ReactNode {
  const notices = useRack((state) => state.notices);
  return (
    <div className="toasts" aria-live="polite">
      {notices.map((notice) => (
        <div key={notice.message} className={notice.level} role={notice.level === "error" ? "alert" : "status"}>
          <p>{notice.message}</p>
          {notice.level !== "info" && <RemoveButton label="Dismiss" onClick={() => dismiss(notice)} />}
        </div>
      ))}
    </div>
  );
}
