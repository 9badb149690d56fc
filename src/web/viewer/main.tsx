import { render } from "preact";
import "./style/base.css";
import "./style/layout.css";
import "./style/views.css";
import { App } from "./ui/App";

render(<App />, document.body);
