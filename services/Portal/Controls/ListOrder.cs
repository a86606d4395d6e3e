using System.Text;
using System.Text.RegularExpressions;

namespace Calibration.Portal.Controls;

/// <summary>The order of a short list. Texts sort as they do on the server: see <c>SortedListing</c> in ServiceDefaults.</summary>
internal static partial class ListOrder
{
    private static readonly Encoding Pinyin = CodePagesEncodingProvider.Instance.GetEncoding("GB18030")!;

    /// <summary>Absent values come last in either direction, and equal ones keep their order.</summary>
    public static IEnumerable<TItem> Sorted<TItem>(
        this IEnumerable<TItem> items,
        Func<TItem, object?> value,
        bool descending
    )
    {
        var presentFirst = items.OrderBy(item => value(item) is null or "");
        var comparer = Comparer<object?>.Create(Compare);
        return descending ? presentFirst.ThenByDescending(KeyOf, comparer) : presentFirst.ThenBy(KeyOf, comparer);

        object? KeyOf(TItem item) => value(item) is string text ? TextKey(text) : value(item);
    }

    private static byte[] TextKey(string text) =>
        Pinyin.GetBytes(Digits().Replace(text.ToLowerInvariant(), run => run.Value.TrimStart('0').PadLeft(12, '0')));

    private static int Compare(object? one, object? other) =>
        (one, other) is (byte[] first, byte[] second)
            ? first.AsSpan().SequenceCompareTo(second)
            : Comparer<object?>.Default.Compare(one, other);

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();
}
