import { X } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { IconButton } from '../../ui/IconButton.tsx';

export function Banner({ children, actions }: { children: ReactNode; actions?: ReactNode }) {
  const [isDismissed, setDismissed] = useState(false);
  if (isDismissed) return null;
  return (
    <div className="banner" role="note">
      <div className="banner-body">
        <p>{children}</p>
        {actions && <div className="banner-actions">{actions}</div>}
      </div>
      <IconButton icon={X} className="quiet" label="Dismiss" onClick={() => setDismissed(true)} />
    </div>
  );
}
