using System.Text.Json;
using Calibration.Scheduling.Addressees;
using Calibration.Scheduling.Channels;
using Calibration.Scheduling.Dues;
using Npgsql;
using Channel = Calibration.Contracts.V1.Reminder.Types.Channel;

namespace Calibration.Scheduling.Reminders;

/// <summary>
/// Raises a reminder for whatever has reached a lead time and has had none for it. It asks what is owed, not what came up today, so an
/// outage skips nothing; and the reminder and the mark that it was raised are one transaction, so nothing repeats.
/// </summary>
internal sealed class RaiseReminders(Journal journal, NpgsqlDataSource database, ServiceIdentity service)
{
    private const int MostItems = 200;

    // $5 holds back an instrument whose customer's fact has yet to come, since that customer would never be told.
    private const string Owed = """
        select d.data::text, m.lead_days from scheduling.mt_doc_due d
        left join scheduling.reminded m
          on m.lab = d.tenant_id and m.item = d.id and m.due_date = substr(d.place, 2, 8)
        where d.tenant_id = $1 and d.place >= $2 and d.place < ($3)[1]
          and exists (select from unnest($3, $4) l (bound, days)
            where d.place < l.bound and (m.lead_days is null or l.days < m.lead_days))
          and (not $5 or d.customer_id = '' or exists (
            select from scheduling.mt_doc_addressee a where a.tenant_id = d.tenant_id and a.id = d.customer_id))
        order by d.place limit $6
        """;

    public async Task RunAsync(Lab lab, DateOnly today, CancellationToken stopping)
    {
        for (var raised = MostItems; raised == MostItems; )
        {
            stopping.ThrowIfCancellationRequested();
            await journal.ActAsync(lab.Id, service.Actor, UnitOfWork.NewId("sweep"), async work =>
                raised = await RaiseAsync(work, lab, today)
            );
        }
    }

    /// <summary>One reminder for each address that is to hear of any of the items, and one of them all for the webhook.</summary>
    public static IEnumerable<ReminderRaised> Decide(
        IReadOnlyList<RemindedItem> items,
        ReminderSettings settings,
        Dictionary<string, Addressee> addressees,
        Lab lab,
        DateOnly today
    )
    {
        var letters = items
            .SelectMany(each => AddressesFor(each.Item), (each, address) => (Item: each, Address: address))
            .GroupBy(each => each.Address, each => each.Item, StringComparer.OrdinalIgnoreCase)
            .Select(letter => Raised(Channel.Email, letter.Key, letter));
        return Webhooks.Address(settings.WebhookUrl) is { } url
            ? letters.Append(Raised(Channel.Webhook, url.Authority, items))
            : letters;

        IEnumerable<string> AddressesFor(DueItem item)
        {
            var isTold = item.Kind == DueKind.Authorisation ? settings.RemindPeople : settings.RemindCustomers;
            var own = isTold ? addressees.GetValueOrDefault(AddresseeOf(item))?.Email : null;
            return settings
                .Emails.Append(own ?? "")
                .Where(address => address.Length > 0)
                .Distinct(StringComparer.OrdinalIgnoreCase);
        }

        ReminderRaised Raised(Channel channel, string recipient, IEnumerable<RemindedItem> told) =>
            new(
                channel,
                recipient,
                new()
                {
                    LabId = lab.Id,
                    Lab = settings.English && lab.NameEn.Length > 0 ? lab.NameEn : lab.Name,
                    Date = today.Iso(),
                    Items = { told },
                }
            );
    }

    private static string AddresseeOf(DueItem item) =>
        item.Kind == DueKind.Authorisation ? item.SubjectId : item.CustomerId;

    private async Task<int> RaiseAsync(UnitOfWork work, Lab lab, DateOnly today)
    {
        await work.LockAsync("reminders");
        var plan = (await work.LoadAsync<ReminderPlan>(ReminderPlan.StreamId)).State;
        if (plan?.IsActive() != true || await OwedAsync(plan, today) is not { Count: > 0 } owed)
        {
            return 0;
        }

        var settings = plan.Settings;
        var items = (await work.Session.ShownAsync(owed.Select(each => each.Row), today))
            .Zip(owed, (item, each) =>
                new RemindedItem
                {
                    Item = item,
                    LeadDays = { settings.LeadDays.Where(days => days >= item.DaysLeft && days < each.Reminded) },
                }
            )
            .ToList();
        work.Session.QueueSqlCommand(
            """
            insert into scheduling.reminded (lab, item, due_date, lead_days) select ?, * from unnest(?, ?, ?)
            on conflict (lab, item, due_date) do update set lead_days = excluded.lead_days
            """,
            lab.Id,
            owed.Select(each => each.Row.Id).ToArray(),
            owed.Select(each => each.Row.Place[1..9]).ToArray(),
            items.Select(each => each.LeadDays[^1]).ToArray()
        );

        var addressees = await work.Session.AddresseesAsync(items.Select(each => AddresseeOf(each.Item)));
        foreach (var raised in Decide(items, settings, addressees, lab, today))
        {
            work.Start<ReminderState>(UnitOfWork.NewId("rem")).Append(raised);
        }

        return items.Count;
    }

    /// <summary>Each comes with the shortest lead time of which it has been reminded; the greatest number if it has not been.</summary>
    private async Task<List<(DueRow Row, int Reminded)>> OwedAsync(ReminderPlan plan, DateOnly today)
    {
        int[] leads = [.. plan.Settings.LeadDays];
        string[] bounds = [.. leads.Select(days => DueRow.Start(DueState.Due, today.AddDays(days + 1)))];
        await using var command = database.CreateCommand(Owed);
        object[] values =
        [
            plan.LabId,
            DueRow.Start(DueState.Due),
            bounds,
            leads,
            plan.Settings.RemindCustomers,
            MostItems,
        ];
        foreach (var value in values)
        {
            command.Parameters.AddWithValue(value);
        }

        var owed = new List<(DueRow, int)>();
        await using var rows = await command.ExecuteReaderAsync();
        while (await rows.ReadAsync())
        {
            var row = JsonSerializer.Deserialize<DueRow>(rows.GetString(0), EventJson.Options)!;
            owed.Add((row, rows[1] as int? ?? int.MaxValue));
        }

        return owed;
    }
}
