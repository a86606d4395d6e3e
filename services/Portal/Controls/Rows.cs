namespace Calibration.Portal.Controls;

/// <summary>One page of a list, and the token of the next; empty on the last.</summary>
public sealed record Rows<TItem>(IReadOnlyList<TItem> Items, string Next = "");
