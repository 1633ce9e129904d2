<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/io/github/penstock/Penstock">
    <file alias="style.css">ui/style.css</file>
    <file>ui/pn-algebra-view.ui</file>
    <file>ui/pn-animate.ui</file>
    <file>ui/pn-canvas.ui</file>
    <file>ui/pn-choices.ui</file>
    <file>ui/pn-compare-mode.ui</file>
    <file>ui/pn-compare-side.ui</file>
    <file>ui/pn-curve-chooser.ui</file>
    <file>ui/pn-evidence-view.ui</file>
    <file>ui/pn-file-banner.ui</file>
    <file>ui/pn-help.ui</file>
    <file>ui/pn-inspector.ui</file>
    <file>ui/pn-live-charts.ui</file>
    <file>ui/pn-page.ui</file>
    <file>ui/pn-pane.ui</file>
    <file>ui/pn-problem-list.ui</file>
    <file>ui/pn-progress.ui</file>
    <file>ui/pn-renamer.ui</file>
    <file>ui/pn-shortcuts.ui</file>
    <file>ui/pn-start-view.ui</file>
    <file>ui/pn-table-view.ui</file>
    <file>ui/pn-viewer.ui</file>
    <file>ui/pn-window.ui</file>
    <file>icons/scalable/actions/pn-align-bottom-symbolic.svg</file>
    <file>icons/scalable/actions/pn-align-centre-symbolic.svg</file>
    <file>icons/scalable/actions/pn-align-left-symbolic.svg</file>
    <file>icons/scalable/actions/pn-align-middle-symbolic.svg</file>
    <file>icons/scalable/actions/pn-align-right-symbolic.svg</file>
    <file>icons/scalable/actions/pn-align-top-symbolic.svg</file>
    <file>icons/scalable/actions/pn-distribute-horizontally-symbolic.svg</file>
    <file>icons/scalable/actions/pn-distribute-vertically-symbolic.svg</file>
    <file>icons/scalable/actions/pn-infinite-symbolic.svg</file>
    <file>icons/scalable/actions/pn-panel-bottom-symbolic.svg</file>
    <file>icons/scalable/actions/pn-panel-right-symbolic.svg</file>
    <file>icons/scalable/actions/pn-plot-symbolic.svg</file>
    <file>icons/scalable/actions/pn-table-symbolic.svg</file>
    <file>icons/scalable/actions/pn-timing-continuous-symbolic.svg</file>
    <file>icons/scalable/actions/pn-timing-discrete-symbolic.svg</file>
    <file>icons/scalable/actions/pn-timing-discrete-weighted-symbolic.svg</file>
    <file>icons/scalable/actions/pn-tool-arc-symbolic.svg</file>
    <file>icons/scalable/actions/pn-tool-fluid-place-symbolic.svg</file>
    <file>icons/scalable/actions/pn-tool-immediate-symbolic.svg</file>
    <file>icons/scalable/actions/pn-tool-inhibitor-symbolic.svg</file>
    <file>icons/scalable/actions/pn-tool-note-symbolic.svg</file>
    <file>icons/scalable/actions/pn-tool-place-symbolic.svg</file>
    <file>icons/scalable/actions/pn-tool-read-symbolic.svg</file>
    <file>icons/scalable/actions/pn-tool-reset-symbolic.svg</file>
    <file>icons/scalable/actions/pn-tool-select-symbolic.svg</file>
    <file>icons/scalable/actions/pn-tool-transition-symbolic.svg</file>
    <file>icons/scalable/apps/io.github.penstock.Penstock.svg</file>
    <file>icons/symbolic/apps/io.github.penstock.Penstock-symbolic.svg</file>
    <file alias="examples/batch-writer.pnml">data/examples/batch-writer.pnml</file>
    <file alias="examples/branching-1.pnml">data/examples/branching-1.pnml</file>
    <file alias="examples/branching-2.pnml">data/examples/branching-2.pnml</file>
    <file alias="examples/choice-1.dtsi">data/examples/choice-1.dtsi</file>
    <file alias="examples/choice-2.dtsi">data/examples/choice-2.dtsi</file>
    <file alias="examples/cycle-bb.pnml">data/examples/cycle-bb.pnml</file>
    <file alias="examples/cycle-bc.pnml">data/examples/cycle-bc.pnml</file>
    <file alias="examples/cycle-split-bb.pnml">data/examples/cycle-split-bb.pnml</file>
    <file alias="examples/cycle-split-bc.pnml">data/examples/cycle-split-bc.pnml</file>
    <file alias="examples/documents-abstract.pnml">data/examples/documents-abstract.pnml</file>
    <file alias="examples/documents-enhanced.pnml">data/examples/documents-enhanced.pnml</file>
    <file alias="examples/documents-sequential.pnml">data/examples/documents-sequential.pnml</file>
    <file alias="examples/documents.pnml">data/examples/documents.pnml</file>
    <file alias="examples/fork-join-discrete-weighted.pnml">data/examples/fork-join-discrete-weighted.pnml</file>
    <file alias="examples/fork-join-discrete.pnml">data/examples/fork-join-discrete.pnml</file>
    <file alias="examples/forked.stafp">data/examples/forked.stafp</file>
    <file alias="examples/gallery.ini">data/examples/gallery.ini</file>
    <file alias="examples/kanban.pnml">data/examples/kanban.pnml</file>
    <file alias="examples/late-choice-1.pnml">data/examples/late-choice-1.pnml</file>
    <file alias="examples/late-choice-2.pnml">data/examples/late-choice-2.pnml</file>
    <file alias="examples/loop-1.dtsi">data/examples/loop-1.dtsi</file>
    <file alias="examples/loop-2.dtsi">data/examples/loop-2.dtsi</file>
    <file alias="examples/merged.stafp">data/examples/merged.stafp</file>
    <file alias="examples/nested.stafp">data/examples/nested.stafp</file>
    <file alias="examples/on-off.pnml">data/examples/on-off.pnml</file>
    <file alias="examples/parallel-1.pnml">data/examples/parallel-1.pnml</file>
    <file alias="examples/parallel-2.pnml">data/examples/parallel-2.pnml</file>
    <file alias="examples/philosophers.pnml">data/examples/philosophers.pnml</file>
    <file alias="examples/producer-consumer.pnml">data/examples/producer-consumer.pnml</file>
    <file alias="examples/readers-writers.pnml">data/examples/readers-writers.pnml</file>
    <file alias="examples/rescaled-1.pnml">data/examples/rescaled-1.pnml</file>
    <file alias="examples/rescaled-2.pnml">data/examples/rescaled-2.pnml</file>
    <file alias="examples/shared-memory-abstract.dtsi">data/examples/shared-memory-abstract.dtsi</file>
    <file alias="examples/shared-memory.dtsi">data/examples/shared-memory.dtsi</file>
    <file alias="examples/silent-1.pnml">data/examples/silent-1.pnml</file>
    <file alias="examples/silent-2.pnml">data/examples/silent-2.pnml</file>
    <file alias="examples/silent-conflict-discrete-weighted.pnml">data/examples/silent-conflict-discrete-weighted.pnml</file>
    <file alias="examples/silent-conflict-discrete.pnml">data/examples/silent-conflict-discrete.pnml</file>
    <file alias="examples/sync-1.dtsi">data/examples/sync-1.dtsi</file>
    <file alias="examples/sync-2.dtsi">data/examples/sync-2.dtsi</file>
  </gresource>
</gresources>
