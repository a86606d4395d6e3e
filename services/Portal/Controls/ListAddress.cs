using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Routing;
using Microsoft.AspNetCore.WebUtilities;

namespace Calibration.Portal.Controls;

/// <summary>Keeps a list's search, filters and order in the page's address, so that Back and a bookmark restore them.</summary>
public sealed class ListAddress : IDisposable
{
    private readonly NavigationManager navigation;
    private readonly string prefix;
    private readonly Action changed;
    private readonly List<string> underWay = [];
    private string address;
    private bool isGone;

    /// <param name="name">What its keys begin with, on a page that has several lists.</param>
    public ListAddress(NavigationManager navigation, string? name, Action changed)
    {
        (this.navigation, this.changed, address) = (navigation, changed, navigation.Uri);
        prefix = name is null ? "" : name + ".";
        navigation.LocationChanged += OnMoved;
    }

    public ListQuery Query =>
        new(
            QueryHelpers
                .ParseQuery(new Uri(address).Query)
                .Where(pair => pair.Key.StartsWith(prefix, StringComparison.Ordinal))
                .ToDictionary(pair => pair.Key[prefix.Length..], pair => pair.Value[0] ?? "")
        );

    private bool IsOnThisPage => new Uri(address).AbsolutePath == new Uri(navigation.Uri).AbsolutePath;

    /// <summary>Changes one value; an empty one is taken out. Back then leads to the page before, not to the value before.</summary>
    public void Set(string key, string value)
    {
        // The pause after typing may end when the user has moved on.
        if (isGone)
        {
            return;
        }

        var change = new Dictionary<string, object?> { [prefix + key] = value.Length > 0 ? value : null };
        address = navigation.GetUriWithQueryParameters(address, change);
        underWay.Add(address);
        navigation.NavigateTo(address, replace: true);
        changed();
    }

    /// <summary>Follows a page that stays while its path changes, as from one customer to another.</summary>
    public void Follow() => address = IsOnThisPage ? address : navigation.Uri;

    public void Dispose()
    {
        isGone = true;
        navigation.LocationChanged -= OnMoved;
    }

    private void OnMoved(object? sender, LocationChangedEventArgs moved)
    {
        // The browser's echo of an earlier change must not undo a later one.
        if (underWay.RemoveAll(sent => new Uri(sent) == new Uri(moved.Location)) == 0 && IsOnThisPage && !isGone)
        {
            underWay.Clear();
            address = moved.Location;
            changed();
        }
    }
}
