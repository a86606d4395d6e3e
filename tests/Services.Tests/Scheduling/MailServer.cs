using System.Buffers;
using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using MimeKit;
using SmtpServer;
using SmtpServer.Mail;
using SmtpServer.Protocol;
using SmtpServer.Storage;

namespace Calibration.Services.Tests.Scheduling;

/// <summary>An SMTP server on loopback, which keeps what it takes.</summary>
internal sealed class MailServer : MessageStore, IAsyncDisposable
{
    private readonly ConcurrentQueue<(string[] Envelope, MimeMessage Message)> taken = new();
    private readonly CancellationTokenSource stop = new();
    private readonly Task running;

    public MailServer()
    {
        using (var probe = new TcpListener(IPAddress.Loopback, 0))
        {
            probe.Start();
            Port = ((IPEndPoint)probe.LocalEndpoint).Port;
        }

        var parts = new SmtpServer.ComponentModel.ServiceProvider();
        parts.Add(this);
        var options = new SmtpServerOptionsBuilder()
            .ServerName("localhost")
            .Endpoint(endpoint => endpoint.Endpoint(new IPEndPoint(IPAddress.Loopback, Port)))
            .Build();
        running = new SmtpServer.SmtpServer(options, parts).StartAsync(stop.Token);
    }

    public int Port { get; }

    /// <summary>While true, it asks senders to come back later.</summary>
    public bool Busy { get; set; }

    public List<MimeMessage> To(string address) =>
        [.. taken.Where(mail => mail.Envelope.Contains(address)).Select(mail => mail.Message)];

    public override async Task<SmtpResponse> SaveAsync(
        ISessionContext context,
        IMessageTransaction transaction,
        ReadOnlySequence<byte> buffer,
        CancellationToken cancellationToken
    )
    {
        if (Busy)
        {
            return new(SmtpReplyCode.Aborted, "Try again later");
        }

        using var bytes = new MemoryStream(buffer.ToArray());
        taken.Enqueue(
            (
                [.. transaction.To.Select(mailbox => mailbox.AsAddress())],
                await MimeMessage.LoadAsync(bytes, cancellationToken)
            )
        );
        return SmtpResponse.Ok;
    }

    public async ValueTask DisposeAsync()
    {
        await stop.CancelAsync();
        await running.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        stop.Dispose();
    }
}
