using Microsoft.AspNetCore.Components;

namespace Calibration.Portal.Controls;

/// <summary>A column of a <see cref="ListTable{TItem}"/>.</summary>
/// <param name="Key">Its name in the address and, in a long list, in the API's order_by.</param>
/// <param name="Value">
/// What is sorted, searched and exported: a string, number, bool, enum, <see cref="DateOnly"/> or null. A column
/// without it, such as one of buttons, has no visible heading.
/// </param>
public sealed record ListColumn<TItem>(string Key, Func<TItem, object?>? Value = null)
{
    /// <summary>Its heading, where <see cref="Requests.Labels"/> has none for the key.</summary>
    public string? Label { get; init; }

    /// <summary>What stands in place of the heading, such as a box that chooses every row.</summary>
    public RenderFragment? Head { get; init; }

    /// <summary>True if it has no cell of its own. It is still searched, filtered and exported.</summary>
    public bool Hidden { get; init; }

    /// <summary>True to align the heading with numbers.</summary>
    public bool Number { get; init; }

    /// <summary>In a short list, true to offer its values as a filter.</summary>
    public bool Filters { get; init; }

    /// <summary>In a long list, true if the server sorts by it.</summary>
    public bool ServerSorts { get; init; }
}
