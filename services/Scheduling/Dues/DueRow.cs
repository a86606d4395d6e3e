using System.Globalization;
using JasperFx.Events;
using JasperFx.Events.Projections;
using Marten;
using Marten.Events.Projections;

namespace Calibration.Scheduling.Dues;

/// <summary>An item stands so from here on. It is stored as DUE, never as OVERDUE: that depends on the day of asking.</summary>
[Event("due_date_set")]
public sealed record DueDateSet(DueItem Item);

/// <summary>An item of the due list.</summary>
public sealed record DueRow(string Id, DueItem Item)
{
    /// <summary>Its key in the list: state, date and id. So each state, and each span of dates, is one range of an index.</summary>
    public string Place => Start(Item.State, CivilDates.Parse(Item.DueDate)) + Id;

    public DueKind Kind => Item.Kind;

    public string CustomerId => Item.CustomerId;

    public string Procedure => Item.Procedure;

    /// <summary>The least place of a state from a day on. It is all digits, which every collation sorts alike.</summary>
    public static string Start(DueState state, DateOnly? day = null) =>
        string.Create(CultureInfo.InvariantCulture, $"{(int)state}{day ?? DateOnly.MinValue:yyyyMMdd}");

    /// <summary>The item as it stands on a day. It holds through the whole of its due date.</summary>
    public DueItem On(DateOnly today) =>
        Item.State == DueState.Due && CivilDates.Parse(Item.DueDate) is { } due
            ? new(Item)
            {
                State = due < today ? DueState.Overdue : DueState.Due,
                DaysLeft = due.DayNumber - today.DayNumber,
            }
            : new(Item);
}

internal sealed class DueRows : IServiceModule
{
    public void Configure(StoreOptions store)
    {
        store.Projections.Add(new DueProjection(), ProjectionLifecycle.Inline);
        store.Indexes<DueRow>("Lab Place", "Lab Kind Place", "Lab CustomerId Place", "Lab Procedure Place");
        store.Schema.For<DueRow>().DocumentAlias("due");
    }
}

internal sealed partial class DueProjection : MultiStreamProjection<DueRow, string>
{
    public DueProjection()
    {
        Name = "due";
        Identity<DueDateSet>(set => set.Item.Id);
        IncludedEventTypes.Add(typeof(DueDateSet));
    }

    public override DueRow? Evolve(DueRow? snapshot, string id, IEvent e) =>
        e.Data is DueDateSet set ? new(id, set.Item) : snapshot;
}
