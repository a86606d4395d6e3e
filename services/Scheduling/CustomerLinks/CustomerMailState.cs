using Google.Protobuf.WellKnownTypes;
using Marten;
using Microsoft.Extensions.DependencyInjection;
using Stage = Calibration.Contracts.V1.CustomerMail.Types.State;

namespace Calibration.Scheduling.CustomerLinks;

/// <param name="AboutId">The order or recall.</param>
/// <param name="Sender">The name that it comes from.</param>
/// <param name="LinkId">The link whose address is put under the body as it is sent; null for none.</param>
/// <param name="NoticeSha256">That of the recall's notice, which is kept as a file and attached; null for none.</param>
/// <param name="Edition">Changes whenever that notice has more to say; null for none.</param>
[Event("customer_mail_written")]
public sealed record CustomerMailWritten(
    string AboutId,
    string CustomerId,
    string Recipient,
    string Sender,
    string Subject,
    string Body,
    string? LinkId = null,
    string? NoticeSha256 = null,
    string? Edition = null
);

[Event("customer_mail_sent")]
public sealed record CustomerMailSent;

/// <param name="NextAttempt">Null if it is given up.</param>
[Event("customer_mail_failed")]
public sealed record CustomerMailFailed(string Cause, DateTimeOffset? NextAttempt);

/// <summary>One e-mail to a customer, on its way.</summary>
/// <param name="NextAttempt">In Unix seconds; the greatest number if there is none.</param>
public sealed record CustomerMailState(
    string Id,
    string LabId,
    CustomerMailWritten Written,
    CustomerMail Mail,
    long NextAttempt
) : IState<CustomerMailState>
{
    public string AboutId => Written.AboutId;

    public static CustomerMailState? After(CustomerMailState? state, EventEnvelope envelope) =>
        envelope.Data switch
        {
            CustomerMailWritten written => new(
                envelope.StreamId,
                envelope.Lab,
                written,
                new()
                {
                    Id = envelope.StreamId,
                    AboutId = written.AboutId,
                    CustomerId = written.CustomerId,
                    Recipient = written.Recipient,
                    Subject = written.Subject,
                    State = Stage.Pending,
                    CreateTime = envelope.Time.ToTimestamp(),
                },
                envelope.Time.ToUnixTimeSeconds()
            ),
            CustomerMailSent => state! with
            {
                Mail = new(state.Mail) { State = Stage.Sent, SendTime = envelope.Time.ToTimestamp() },
                NextAttempt = long.MaxValue,
            },
            CustomerMailFailed failed => state! with
            {
                Mail = new(state.Mail)
                {
                    State = failed.NextAttempt is null ? Stage.GivenUp : Stage.Pending,
                    Failures = state.Mail.Failures + 1,
                    LastError = failed.Cause,
                },
                NextAttempt = failed.NextAttempt?.ToUnixTimeSeconds() ?? long.MaxValue,
            },
            _ => state,
        };
}

internal static class CustomerMailQueries
{
    /// <summary>Newest first.</summary>
    public static Task<IReadOnlyList<CustomerMailState>> MailAboutAsync(this IQuerySession session, string id) =>
        session.Query<CustomerMailState>().Where(row => row.AboutId == id).OrderBySql("d.id desc").ToListAsync();
}

internal sealed class CustomerMailModule : IServiceModule
{
    public void Register(IServiceCollection services) =>
        services.AddSingleton<CustomerPost>().AddSingleton<DeliverCustomerMail>();

    public void Configure(StoreOptions store)
    {
        store.Snapshot<CustomerMailState>(
            "customer_mail",
            typeof(CustomerMailWritten),
            typeof(CustomerMailSent),
            typeof(CustomerMailFailed)
        );
        store.Indexes<CustomerMailState>("NextAttempt", "Lab AboutId");
    }
}
