using FluentValidation;
using Grpc.Core;

namespace Calibration.Scheduling.CustomerLinks;

internal sealed class ListCustomerMailValidator : AbstractValidator<ListCustomerMailRequest>
{
    public ListCustomerMailValidator() => RuleFor(request => request.AboutId).Required();
}

internal sealed partial class CustomerNewsApi
{
    public override async Task<ListCustomerMailResponse> ListCustomerMail(
        ListCustomerMailRequest request,
        ServerCallContext context
    )
    {
        await using var session = journal.Query(context.LabId());
        var written = await session.MailAboutAsync(request.AboutId);
        return new() { Mail = { written.Select(row => row.Mail) }, MailAvailable = mailer.Available };
    }

    public override Task<CustomerMail> SendOrderLink(SendOrderLinkRequest request, ServerCallContext context) =>
        journal.WriteAsync(
            context,
            request,
            prepare: async () =>
            {
                var order = await OrderAsync(context.Caller().Lab, request.OrderId);
                RequireMailServer();
                if (CustomerPost.AddressOf(order).Length == 0)
                {
                    throw Refuse.Precondition("", "order_without_email");
                }

                return order;
            },
            decide: (work, order) => post.OfOrderAsync(work, context.Caller().Lab, order)
        );

    public override Task<SendRecallNoticesResponse> SendRecallNotices(
        SendRecallNoticesRequest request,
        ServerCallContext context
    ) =>
        journal.WriteAsync(
            context,
            request,
            prepare: () => NoticesAsync(request, context),
            decide: async (work, notices) =>
            {
                // Someone else may have sent them while these were being made.
                await work.LockAsync(request.RecallId);
                var earlier = await work.Session.MailAboutAsync(request.RecallId);
                var answer = new SendRecallNoticesResponse { WithoutAddress = { notices.WithoutAddress } };
                foreach (var notice in notices.Owed.Where(notice => IsOwed(request, notice, earlier)))
                {
                    answer.Mail.Add(
                        await CustomerPost.OfRecallAsync(work, context.Caller().Lab, request.RecallId, notice)
                    );
                }

                return answer;
            }
        );

    private static bool IsOwed(
        SendRecallNoticesRequest request,
        RecallNotice notice,
        IEnumerable<CustomerMailState> earlier
    ) => request.CustomerId.Length > 0 || !earlier.Any(notice.IsToldBy);

    private async Task<(List<RecallNotice> Owed, List<string> WithoutAddress)> NoticesAsync(
        SendRecallNoticesRequest request,
        ServerCallContext context
    )
    {
        var recall = await peers.ForwardAsync(ServiceNames.Registry, context, invoker =>
            new RecallService.RecallServiceClient(invoker).GetRecallAsync(new() { RecallId = request.RecallId })
        );
        RequireMailServer();
        var affected = recall
            .Customers.Where(each => each.CustomerId.Length > 0)
            .Where(each => request.CustomerId.Length == 0 || each.CustomerId == request.CustomerId)
            .ToList();
        if (affected.Count == 0)
        {
            throw Refuse.Precondition("", "no_notices");
        }

        await using var session = journal.Query(context.LabId());
        var earlier = await session.MailAboutAsync(recall.Id);
        var (owed, withoutAddress) = (new List<RecallNotice>(), new List<string>());
        foreach (var each in affected)
        {
            var customer = await peers.ForwardAsync(ServiceNames.Registry, context, invoker =>
                new CustomerService.CustomerServiceClient(invoker).GetCustomerAsync(
                    new() { CustomerId = each.CustomerId }
                )
            );
            if (customer.Details.Contacts.FirstOrDefault(contact => contact.Email.Length > 0) is not { } reached)
            {
                withoutAddress.Add(each.Name);
                continue;
            }

            var notice = new RecallNotice(each, reached.Email);
            if (IsOwed(request, notice, earlier))
            {
                var letter = await peers.ForwardAsync(ServiceNames.Certification, context, invoker =>
                    new PaperService.PaperServiceClient(invoker).GetRecallNoticesAsync(
                        new() { RecallId = recall.Id, CustomerId = each.CustomerId }
                    )
                );
                owed.Add(notice with { Pdf = letter.Content.ToByteArray() });
            }
        }

        return (owed, withoutAddress);
    }

    private void RequireMailServer()
    {
        if (!mailer.Available)
        {
            throw Refuse.Precondition("", "no_mail_server");
        }
    }
}
