using System.Globalization;
using MailKit.Net.Smtp;
using MailKit.Security;
using MimeKit;

namespace Calibration.Scheduling.Channels;

/// <summary>The operator's mail server, from the <c>CALIB_SMTP_</c> settings.</summary>
internal sealed class Mailer
{
    private readonly ServiceSettings settings;
    private readonly SecureSocketOptions security;
    private readonly int port;
    private readonly MailboxAddress? sender;

    /// <exception cref="InvalidDataException">A setting is wrong.</exception>
    public Mailer(ServiceSettings settings)
    {
        this.settings = settings;
        (security, port) = settings.Option("SMTP_SECURITY")?.ToUpperInvariant() switch
        {
            null or "STARTTLS" => (SecureSocketOptions.StartTls, 587),
            "TLS" => (SecureSocketOptions.SslOnConnect, 465),
            "NONE" => (SecureSocketOptions.None, 25),
            _ => throw new InvalidDataException("CALIB_SMTP_SECURITY must be starttls, tls or none."),
        };
        if (
            settings.Option("SMTP_PORT") is { } text
            && !(int.TryParse(text, CultureInfo.InvariantCulture, out port) && port is > 0 and <= ushort.MaxValue)
        )
        {
            throw new InvalidDataException("CALIB_SMTP_PORT must be from 1 to 65535.");
        }

        var hasHost = settings.Option("SMTP_HOST") is not null;
        sender = hasHost ? Mailbox(settings.Option("SMTP_FROM") ?? "") : null;
        if (hasHost && sender is null)
        {
            throw new InvalidDataException("CALIB_SMTP_HOST needs CALIB_SMTP_FROM, a bare e-mail address.");
        }
    }

    public bool Available => sender is not null;

    /// <summary>Null unless the text is one bare address, with no name, comment or second address.</summary>
    public static MailboxAddress? Mailbox(string text) =>
        text.Length <= 254
        && text.Contains('@')
        && !text.Any(char.IsControl)
        && MailboxAddress.TryParse(text, out var mailbox)
        && mailbox.Address == text
            ? new("", text)
            : null;

    /// <summary>Null once the server has taken it.</summary>
    public async Task<Undeliverable?> SendAsync(string id, string address, Letter letter, CancellationToken patience)
    {
        if (sender is null)
        {
            return new("CALIB_SMTP_HOST is not set.");
        }

        if (Mailbox(address) is not { } recipient)
        {
            return new("The recipient is not an e-mail address.", ForGood: true);
        }

        var body = new BodyBuilder { TextBody = letter.Body };
        if (letter.Pdf is { } pdf)
        {
            body.Attachments.Add(letter.Subject + ".pdf", pdf);
        }

        using var message = new MimeMessage(
            [new MailboxAddress(letter.Sender, sender.Address)],
            [recipient],
            letter.Subject,
            body.ToMessageBody()
        );
        (message.MessageId, message.Date) = (
            $"{id}@{MailboxAddress.IdnMapping.Encode(sender.Domain)}",
            settings.Clock.GetUtcNow()
        );
        message.Headers.Add("Auto-Submitted", "auto-generated");

        using var client = new SmtpClient();
        await client.ConnectAsync(settings.Option("SMTP_HOST")!, port, security, patience);
        if (settings.Option("SMTP_USER") is { } user)
        {
            await client.AuthenticateAsync(user, settings.Option("SMTP_PASSWORD") ?? "", patience);
        }

        try
        {
            await client.SendAsync(message, patience);
        }
        catch (SmtpCommandException refusal)
            when (refusal
                    is {
                        ErrorCode: SmtpErrorCode.RecipientNotAccepted,
                        StatusCode: >= SmtpStatusCode.MailboxUnavailable
                    }
            )
        {
            return new(refusal.Message, ForGood: true);
        }

        // The message is taken, however the parting goes.
        await client.DisconnectAsync(quit: true, patience).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return null;
    }
}
