namespace Calibration.Contracts.Definitions.Source;

/// <summary>A piece of a definition's file, and the line on which it or its key stands.</summary>
internal abstract record SourceNode(int Line);

/// <summary>A value as it was written. YAML's own guesses are not made, so clause 5.10 is never the number 5.1.</summary>
internal sealed record SourceText(int Line, string Text) : SourceNode(Line);

internal sealed record SourceList(int Line, IReadOnlyList<SourceNode> Entries) : SourceNode(Line);

internal sealed record SourceMap(int Line, IReadOnlyList<(SourceText Key, SourceNode Value)> Entries)
    : SourceNode(Line);

/// <summary>What stands in the place of something that was refused already.</summary>
internal sealed record SourceGap(int Line) : SourceNode(Line);
