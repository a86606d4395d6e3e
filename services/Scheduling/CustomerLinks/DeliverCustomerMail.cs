using Calibration.Scheduling.Channels;
using Calibration.Scheduling.Reminders;
using Marten;

namespace Calibration.Scheduling.CustomerLinks;

/// <summary>Sends the e-mail whose time has come, as reminders are sent: under a lock, and again after a failure.</summary>
internal sealed class DeliverCustomerMail(Journal journal, Mailer mailer, OrderLinkBook links, ServiceIdentity service)
{
    /// <summary>So that a mail server which does not answer holds up a sweep for a bounded time.</summary>
    private const int MostInOneSweep = 200;

    public async Task RunAsync(CancellationToken stopping)
    {
        var now = journal.Now.ToUnixTimeSeconds();
        await using var session = journal.Query(Journal.Institute);
        var waiting = await session
            .Query<CustomerMailState>()
            .Where(row => row.NextAttempt <= now && row.AnyTenant())
            .OrderBy(row => row.NextAttempt)
            .Take(MostInOneSweep)
            .ToListAsync(stopping);
        await Parallel.ForEachAsync(
            waiting,
            new ParallelOptions { MaxDegreeOfParallelism = 4, CancellationToken = stopping },
            async (row, _) =>
                await journal.ActAsync(row.LabId, service.Actor, UnitOfWork.NewId("attempt"), work =>
                    AttemptAsync(work, row.Id, now)
                )
        );
    }

    private async Task AttemptAsync(UnitOfWork work, string id, long now)
    {
        await work.LockAsync(id);
        var stream = await work.LoadAsync<CustomerMailState>(id);
        var state = stream.State!;
        if (state.NextAttempt > now)
        {
            return;
        }

        if (await DeliverReminders.PatientlyAsync(patience => SendAsync(state, patience)) is not { } failure)
        {
            stream.Append(new CustomerMailSent());
            return;
        }

        var next = failure.ForGood ? null : DeliverReminders.NextAttempt(work.Now, state.Mail.Failures + 1);
        stream.Append(new CustomerMailFailed(DeliverReminders.Brief(failure), next));
    }

    private async Task<Undeliverable?> SendAsync(CustomerMailState state, CancellationToken patience)
    {
        var written = state.Written;
        var letter = new Letter(written.Sender, written.Subject, written.Body);
        if (written.LinkId is { } linkId)
        {
            var link = (await journal.ReadAsync<OrderLinkState>(state.LabId, linkId)).State!;
            if (!link.OpensAt(journal.Now))
            {
                return new("Its link was revoked, or has expired.", ForGood: true);
            }

            letter = letter with
            {
                Body = $"{letter.Body}{(await links.WithAddressAsync(state.LabId, link.Link)).Url}\n",
            };
        }

        if (written.NoticeSha256 is { } sha256)
        {
            letter = letter with { Pdf = await journal.FileAsync(state.LabId, sha256) };
        }

        return await mailer.SendAsync(state.Id, written.Recipient, letter, patience);
    }
}
