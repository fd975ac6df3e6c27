export const STYLE = `
:host { all: initial; color-scheme: dark; color: #dde3ee; font: 12px/1.4 system-ui, sans-serif; }
* { box-sizing: border-box; }
aside, .launcher { position: fixed; right: 12px; bottom: 12px; z-index: 2147483000; background: #141922; border: 1px solid #303a4b; box-shadow: 0 8px 32px #0008; }
aside { display: flex; flex-direction: column; width: min(720px, 100vw - 24px); height: min(420px, 100vh - 24px); border-radius: 10px; overflow: hidden; }
header, nav, .bar, .line, label { display: flex; align-items: center; gap: 6px; }
header, .bar { padding: 6px 8px; border-bottom: 1px solid #303a4b; }
header { flex-wrap: wrap; }
main, .split, .side { display: flex; flex: 1; min-width: 0; min-height: 0; }
.side { flex-direction: column; }
.scroll { flex: 1; min-width: 0; overflow: auto; overscroll-behavior: contain; scrollbar-width: thin; }
button, input { font: inherit; color: inherit; background: #202836; border: 1px solid #303a4b; border-radius: 5px; padding: 3px 8px; min-width: 0; }
button { cursor: pointer; }
button:hover { background: #2b3648; }
input[type='search'] { flex: 1; }
input[type='checkbox'] { margin: 0; justify-self: start; accent-color: #7cb3ff; }
[role='tab'], .row, .link { background: none; border-color: transparent; }
button[aria-selected='true'], button[aria-current='true'] { background: #24406b; }
.dim, i, th { color: #93a0b6; }
.status { flex: 1; text-align: right; font-variant-numeric: tabular-nums; }
.row { display: flex; align-items: center; gap: 8px; width: 100%; height: 24px; border-radius: 0; white-space: nowrap; }
.row span, .line span, .field span { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.row .name { flex: none; max-width: 60%; }
.row .name:empty { display: none; }
.link { color: #7cb3ff; padding: 0 3px; justify-self: start; }
.detail { padding: 8px 12px; border-left: 1px solid #303a4b; }
h2 { margin: 0; font-size: 14px; }
h3 { margin: 10px 0 4px; font-size: 12px; color: #f2c879; }
.problem { margin: 0; color: #ff9191; }
.field { display: grid; grid-template-columns: 1fr 2fr; gap: 8px; align-items: center; min-height: 24px; }
.field input, .value, .line { font-family: ui-monospace, monospace; }
.field input { padding: 1px 6px; }
table { font: inherit; color: inherit; width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: 4px 12px; text-align: right; border-bottom: 1px solid #202836; }
th:first-child, td:first-child { text-align: left; }
.line { padding: 1px 8px; }
.line b { flex: 0 0 48px; color: #f2c879; }
.line span { flex: 1; }
.line .enter, .line .add { color: #83e0a8; }
.line .leave, .line .remove { color: #ff9191; }
`;
