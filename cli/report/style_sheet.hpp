// How a page looks, wide, narrow and on paper. Colour never stands alone for a verdict.
#pragma once

namespace clausius::detail {

inline constexpr const char* style_sheet = R"(
body { font: 17px/1.5 system-ui, sans-serif; color: #1a1a1a; background: #fff; max-width: 62rem;
       margin: 0 auto; padding: 1rem 1rem 3rem; overflow-wrap: anywhere }
h1 { font-size: 1.6rem; line-height: 1.25 }
h2 { font-size: 1.25rem; margin-top: 2.2rem; border-bottom: 1px solid #ccc }
h3 { font-size: 1.05rem; margin: 1.6rem 0 .4rem }
p, li { max-width: 52rem }
a { color: #005a8f }
pre { background: #f4f4f4; padding: .6rem .8rem; font-size: .85rem; white-space: pre-wrap }
footer { margin-top: 3rem }
figcaption, footer, .aside { font-size: .9rem; color: #444 }

.good { background: #dcecf8; color: #00436b }
.bad { background: #fbe0cc; color: #7d2f00 }
.unsure, .warning { background: #fdf6c3 }
.none { background: #f1f1f1; color: #555 }
.warning { padding: .3rem .8rem }
.verdict { border-left: .4rem solid; padding: .3rem 1rem }
.verdict p { margin: .5rem 0 }
.verdict p:first-child { font-size: 1.2rem; font-weight: 600 }

details { margin: .5rem 0 }
summary { cursor: pointer }
details:has(.property) { margin: 0; border-bottom: 1px solid #ddd }
summary:has(.property) { padding: .45rem 0; white-space: nowrap }
.property { display: inline-grid; grid-template-columns: 11rem 1fr 15rem; gap: .2rem 1rem;
            width: calc(100% - 1.3rem); white-space: normal; align-items: baseline }
.outcomes > span { display: block; padding: 0 .5rem; margin-bottom: 2px; font-size: .9rem }

.scroll { overflow-x: auto; margin: 1rem 0 }
table { border-collapse: collapse; font-size: .9rem; font-variant-numeric: tabular-nums }
th, td { padding: .25rem .7rem; text-align: left; vertical-align: baseline; white-space: nowrap;
         border-bottom: 1px solid #ddd }
th { border-bottom: 2px solid #888 }
.prose td { white-space: normal; overflow-wrap: break-word }
td.good, td.bad, td.unsure, td.none { white-space: nowrap }

dl { display: grid; grid-template-columns: 9rem minmax(0, 1fr); gap: 0 1rem; margin: .4rem 0;
     align-items: baseline }
dt { grid-column: 1; color: #555; font-size: .9rem }
dd { grid-column: 2; margin: 0; padding: .25rem 0; overflow: auto hidden }
math { font-family: "Latin Modern Math", "STIX Two Math", "Cambria Math", "DejaVu Math TeX Gyre", math;
       font-size-adjust: ex-height .52; font-weight: normal }
dd math { margin: .15rem 0 }
mtd { padding: .25em .5em }
.matrix mtd { math-style: normal }
.matrix { border: solid; border-width: 0 1px; margin: 0 .2em;
          --edge: linear-gradient(90deg, currentcolor .3em, #0000 0 calc(100% - .3em), currentcolor 0);
          background: var(--edge) top / 100% 1px no-repeat, var(--edge) bottom / 100% 1px no-repeat }
.butcher mtd:first-child { border-right: 1px solid }
.ruled mtd { border-top: 1px solid }
.suspect { background: #fbe0cc; border: 2px solid #7d2f00; padding: .15em }

.figures { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 26rem), 1fr));
           gap: 1.5rem; margin: 1rem 0 }
figure { margin: 0; max-width: 34rem }
img { width: 100% }

@media (max-width: 52rem) {
  .property { grid-template-columns: minmax(0, 1fr) }
}
@media (max-width: 40rem) {
  dl { display: block }
  dt { margin-top: .4rem }
  .prose { width: 100% }
  .prose tr, .prose td { display: block; border: 0 }
  .prose tr { border-bottom: 1px solid #bbb; padding: .4rem 0 }
  .prose tr:first-child { display: none }
}
@media print {
  body { font-size: 10pt }
  details::details-content { content-visibility: visible }
  figure, dd, tr { break-inside: avoid }
  h2, h3, summary { break-after: avoid }
}
)";

}  // namespace clausius::detail
