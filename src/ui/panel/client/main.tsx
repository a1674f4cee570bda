import "@xyflow/react/dist/base.css";
import "./styles/base.css";
import "./styles/chrome.css";
import "./styles/controls.css";
import "./styles/faceplate.css";
import "./styles/menu.css";
import "./styles/jacks.css";
import "./styles/playing.css";
import "./styles/module.css";
import "./styles/patch.css";
import "./styles/inspector.css";
import { ReactFlowProvider } from "@xyflow/react";
import { type ReactNode, useSyncExternalStore } from "react";
import { createRoot } from "react-dom/client";
import { Header, type View } from "./chrome/header.js";
import { Toasts } from "./chrome/toasts.js";
import { Faceplate } from "./faceplate/faceplate.js";
import { playComputerKeys } from "./faceplate/notes.js";
import { connect } from "./link/control.js";
import { useRack } from "./link/store.js";
import { PatchView } from "./patch/patch-view.js";

function onNavigation(changed: () => void): () => void {
  window.addEventListener("hashchange", changed);
  return () => window.removeEventListener("hashchange", changed);
}

function App(): ReactNode {
  const view = useSyncExternalStore<View>(onNavigation, () => (location.hash === "#patch" ? "patch" : "panel"));
  const board = useRack(({ setup }) => setup?.board);
  const connected = useRack((state) => state.connected);
  return (
    <>
      <Header view={view} />
      {!connected && (
        <p className="offline" role="status">
          {board ? "The connection to the instrument is lost. Trying again…" : "Connecting to the instrument…"}
        </p>
      )}
      <main className={view} inert={!connected}>
        {board && view === "panel" && <Faceplate board={board} />}
        {board && view === "patch" && (
          <ReactFlowProvider>
            <PatchView />
          </ReactFlowProvider>
        )}
      </main>
      <Toasts />
    </>
  );
}

connect();
playComputerKeys();
createRoot(document.getElementById("app") as HTMLElement).render(<App />);
