using Calibration.Scheduling.Channels;
using FluentValidation;
using Grpc.Core;

namespace Calibration.Scheduling.Reminders;

internal sealed class SetReminderSettingsValidator : AbstractValidator<SetReminderSettingsRequest>
{
    private const int MostLeads = 10;
    private const int LongestLeadDays = 365;
    private const int MostEmails = 20;

    public SetReminderSettingsValidator()
    {
        RuleFor(request => request.Settings).Required();
        When(
            request => request.Settings is not null,
            () =>
            {
                RuleFor(request => request.Settings.LeadDays)
                    .Must(leads => leads.Count <= MostLeads)
                    .Because(Texts.Get("fault.too_many", MostLeads));
                RuleForEach(request => request.Settings.LeadDays)
                    .InclusiveBetween(-LongestLeadDays, LongestLeadDays)
                    .Because(Texts.Get("fault.lead_days", LongestLeadDays));
                RuleFor(request => request.Settings.Emails)
                    .Must(emails => emails.Count <= MostEmails)
                    .Because(Texts.Get("fault.too_many", MostEmails));
                RuleForEach(request => request.Settings.Emails)
                    .Must(text => Mailer.Mailbox(text) is not null)
                    .Because(Texts.Get("fault.email"));
                RuleFor(request => request.Settings.WebhookUrl)
                    .AtMost(2000)
                    .Must(text => text.Length == 0 || Webhooks.Address(text) is not null)
                    .Because(Texts.Get("fault.webhook_url"));
            }
        );
    }
}

/// <summary>Replaces a lab's settings for reminders.</summary>
internal static class ChangeSettings
{
    /// <summary>Null if they say nothing new.</summary>
    /// <param name="allows">Whether the operator allows webhooks to an address.</param>
    public static ReminderSettingsChanged? Decide(
        ReminderSettings given,
        ReminderPlan? plan,
        bool mailAvailable,
        Func<Uri, bool> allows
    )
    {
        var wanted = new ReminderSettings
        {
            LeadDays = { given.LeadDays.Distinct().OrderDescending() },
            Emails = { given.Emails.Distinct(StringComparer.OrdinalIgnoreCase) },
            RemindCustomers = given.RemindCustomers,
            RemindPeople = given.RemindPeople,
            WebhookUrl = given.WebhookUrl,
            English = given.English,
        };
        if (ReminderPlan.SendsMail(wanted) && !mailAvailable)
        {
            throw Refuse.Precondition("settings.emails", "mail_not_set_up");
        }

        if (Webhooks.Address(wanted.WebhookUrl) is { } url && !allows(url))
        {
            throw Refuse.Precondition("settings.webhookUrl", "webhook_host_not_allowed", url.Authority);
        }

        return wanted.Equals(plan?.Settings) ? null : new(wanted);
    }
}

internal sealed partial class ReminderApi
{
    public override async Task<ReminderSettings> GetReminderSettings(
        GetReminderSettingsRequest request,
        ServerCallContext context
    ) => Shown((await PlanAsync(context)).Settings);

    public override Task<ReminderSettings> SetReminderSettings(
        SetReminderSettingsRequest request,
        ServerCallContext context
    ) => journal.WriteAsync(context, request, async work =>
        {
            var plan = await work.LoadAsync<ReminderPlan>(ReminderPlan.StreamId);
            if (ChangeSettings.Decide(request.Settings, plan.State, mailer.Available, webhooks.Allows) is { } changed)
            {
                plan.Append(changed);
                work.AskForSweep();
            }

            if (plan.State is { Settings.WebhookUrl.Length: > 0, SecretId: null })
            {
                MakeSecret(work, plan);
            }

            return Shown(plan.State!.Settings);
        });

    public override async Task<WebhookSecret> GetWebhookSecret(
        GetWebhookSecretRequest request,
        ServerCallContext context
    ) =>
        (await PlanAsync(context)).SecretId switch
        {
            null => throw Refuse.NotFound("", "no_webhook_secret"),
            var id => await RevealAsync(context, id),
        };

    public override async Task<WebhookSecret> RotateWebhookSecret(
        RotateWebhookSecretRequest request,
        ServerCallContext context
    )
    {
        var made = await journal.WriteAsync(context, request, async work => new WebhookSecret
        {
            Id = MakeSecret(work, await work.LoadAsync<ReminderPlan>(ReminderPlan.StreamId)),
        });
        return await RevealAsync(context, made.Id);
    }

    private string MakeSecret(UnitOfWork work, Loaded<ReminderPlan> plan)
    {
        var id = UnitOfWork.NewId("whs");
        secrets.Make(work, id);
        plan.Append(new WebhookSecretMade(id));
        return id;
    }

    private async Task<WebhookSecret> RevealAsync(ServerCallContext call, string id) =>
        new() { Id = id, Secret = "whsec_" + Convert.ToBase64String(await secrets.OpenAsync(call.LabId(), id)) };

    private async Task<ReminderPlan> PlanAsync(ServerCallContext call) =>
        (await journal.ReadAsync<ReminderPlan>(call.LabId(), ReminderPlan.StreamId)).State
        ?? ReminderPlan.None(call.LabId());

    private ReminderSettings Shown(ReminderSettings settings) =>
        new(settings) { MailAvailable = mailer.Available, WebhookHosts = { webhooks.Hosts } };
}
